"""From a valid scenario to an audited plan, on GLOP. docs/model.md states the formulations."""
