"""Draw the README's picture: an optimal schedule for a generated lunch rush."""

from pathlib import Path

import fdp
from fdp.plots import plot_routes, plot_timeline, subplots

town = fdp.generators.town(90, seed=2, streets=9, vehicles=3)
lunch = [(time - 660, place) for time, place in town.requests if 660 <= time < 840]
best = fdp.optimum(town.replace(requests=lunch), time_limit=None)

figure, (left, right) = subplots(1, 2, (10, 3.4), width_ratios=[1, 2])
plot_routes(best.schedule, left)
left.get_legend().remove()
left.set(xlabel="km east of the centre", ylabel="km north")
plot_timeline(best.schedule, right)
right.set_xlabel("minutes after 11:00")
figure.savefig(Path(__file__).parents[1] / "docs" / "lunch.png", dpi=130)
