"""The steps that every table goes through. A preset sets each, and the user can change any of them."""
