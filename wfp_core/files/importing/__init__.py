"""Read files as people save and lay them out: bytes → sheets → blocks → rows of a draft → a scenario."""
