"""A plug-in for tours with penalties: keep what the LP visits by at least 3/5, and join it by nearest neighbours.

prizecut gap testdata/villages.json --plugin "mine=python3 examples/threshold.py" --plugin-lp mine
"""
import json
import sys

instance = json.load(sys.stdin.buffer)
if instance["shape"] != "tour" or instance["goal"] != "penalty" or instance["order"]:
    sys.exit("only plain tours with penalties are handled")
if "lp_point" not in instance:
    sys.exit("the LP point is missing; add --plugin-lp with this plug-in's name")

ids = [vertex["id"] for vertex in instance["vertices"]]
cost = [[float("inf") if c is None else c for c in row] for row in instance["matrix"]]
left = [v for v, name in enumerate(ids) if instance["lp_point"]["y"][name] >= 3 / 5]

tour, left = left[:1], left[1:]
while left:
    tour.append(min(left, key=lambda v: cost[tour[-1]][v]))
    left.remove(tour[-1])

json.dump({"routes": [[ids[v] for v in tour]]}, sys.stdout)
