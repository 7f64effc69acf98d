"""From the records of every table to a scenario: names are matched, gaps filled, and the parts of each table joined."""
