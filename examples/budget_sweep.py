#!/usr/bin/env python3
"""Drives `dspi --json` from Python: what does everyone gain as one agency's budget grows?

Run it as `python3 examples/budget_sweep.py`, with `dspi` on the PATH.
"""
import json
import subprocess
import sys
from pathlib import Path


def solve(game: dict) -> dict:
    run = subprocess.run(
        ["dspi", "solve", "-", "--json", "--direct"], input=json.dumps(game), capture_output=True, encoding="utf-8"
    )
    # Exit code 1 still prints a result, whose status says why it is no equilibrium.
    if run.returncode not in (0, 1):
        sys.exit(run.stderr)
    return json.loads(run.stdout)


town = json.loads(Path(__file__).with_name("town.json").read_text(encoding="utf-8"))
print("budget", "status", *(agent["name"] for agent in town["agents"]), sep="\t")
for budget in range(0, 121, 30):
    town["agents"][0]["budget"] = budget
    result = solve(town)
    print(budget, result["status"], *(f"{agent['value']:.2f}" for agent in result["agents"]), sep="\t")
