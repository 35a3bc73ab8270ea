"""Tables of orders for tests and benchmarks. `town_csv(60)` is the sample that fdp ships."""

import math

from fdp.generators import town
from fdp.readers.orders import SAMPLE_DEPOT


def town_csv(orders, seed=0, days=1):
    """A generated town's orders around the sample's depot, dealt out over some days of March."""
    day, lines = town(orders, seed), ["order_id,ready_time,latitude,longitude"]
    for n, (release, v) in enumerate(day.requests):
        lat = SAMPLE_DEPOT[0] + day.graph.nodes[v]["y"] / 111.2
        lon = SAMPLE_DEPOT[1] + day.graph.nodes[v]["x"] / 111.2 / math.cos(math.radians(lat))
        time = f"2025-03-{14 + n % days} {release // 60:02.0f}:{release % 60:02.0f}"
        lines.append(f"A{n + 1:03},{time},{lat:.5f},{lon:.5f}")
    return "\n".join(lines) + "\n"
