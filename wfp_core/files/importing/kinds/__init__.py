"""What only one kind of table needs: laying it out before the steps, and making the format's tables of it after."""
