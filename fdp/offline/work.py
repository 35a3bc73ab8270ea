"""What each operation counts towards `work_limit`, in steps of very roughly a microsecond.

The figures decide how the methods share the time and where a run stops. No bound depends on them.
"""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Cost:
    """So many steps for the operation, and so many more for each item that it handles."""

    fixed: float = 0
    each: float = 0


STEPS = Cost(each=1)  # for work that is given in steps already

# Problems and plans
NEW_PROBLEM = Cost(200, 5)  # each request
DISTANCES_FOUND = Cost(50, 1 / 20)  # each vertex visited
DISTANCES_READ = Cost(10, 1 / 100)  # each pair
PLAN_READ = Cost(1, 1)  # each trip

# The search in plain Python
STOPS_GROUPED = Cost(15, 1 / 2)  # each request
PATHS_EXTENDED = Cost(2, 1 / 2)  # each pair of a path and a stop
DEADLINE_FOUND = Cost(2, 1 / 2)  # each request
LABELS_RANKED = Cost(3, 1)  # each label
LABEL_COMPARED = Cost(1, 1 / 2)  # each rival
LABEL_EXTENDED = Cost(2, 1 / 8)  # each trip, times the vehicles plus 8

# Column generation
COLUMN_ADDED = Cost(30)
SIMPLEX_RUN = Cost(0, 1 / 6)  # each pivot (and ten more), times the open requests plus 120
TABLE_ROWS_MADE = Cost(200, 1 / 10)  # each row
TABLE_SORTED = Cost(200, 1 / 4)  # each stop
TABLE_SCANNED = Cost(100, 1 / 300)  # each start
TABLE_PRICED = Cost(0, 1 / 30)  # each start
COMPLETIONS_FOUND = Cost(30, 1 / 300)  # each pair of requests, times the stops plus 6
PATHS_PRICED = Cost(150, 1 / 40)  # each pair of a path and a stop

# The search in arrays
TABLE_PREPARED = Cost(500, 1 / 10)  # each start
STATES_THINNED = Cost(200, 1 / 10)  # each state
STATES_SELECTED = Cost(0, 1 / 100)  # each state, times the requests plus 50
STATES_MATCHED = Cost(150, 1 / 200)  # each pair of a state and a trip
STATES_MADE = Cost(0, 1 / 20)  # each new state, times the vehicles plus 2

# Heuristics
ROUND_FOUND = Cost(10, 1 / 20)  # each stop, times the vertices searched plus 400
SUBTREES_SPANNED = Cost(500, 10)  # each vertex and each request
ROUTING_PREPARED = Cost(0, 1 / 10)  # each pair of requests
ROUTING_MOVE = Cost(500, 3)  # each request
NEAREST_FOUND = Cost(100, 1 / 15)  # each pair of requests
STAGE_PREPARED = Cost(200, 3)  # each request
MOVES_DRAWN = Cost(0, 1 / 15)  # each move
MOVES_FOLLOWED = Cost(0, 1 / 3000)  # each stop, times the vehicles plus 20
NG_NETWORK_MADE = Cost(60, 1 / 15)  # each pair of requests
NG_LABELS_EXTENDED = Cost(30, 1 / 90)  # each extension
