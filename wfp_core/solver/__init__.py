"""From a valid scenario to an audited plan, on GLOP. docs/model.md states the formulations.

run.py takes these steps in turn:

compiling/      the tables become a `problem/`: one network and a list of rations, which know nothing of months or stock
goals/          a goal is a sequence of stages
formulations/   arc or path solves each stage, with the linear programs of `programs/`
finishing/      the flows go back into the scenario's own names, for the audit

warm_start.py carries paths, basis and prices from one solve to the next.
"""
