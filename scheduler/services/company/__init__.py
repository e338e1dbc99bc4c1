"""The company's standing data: accounts, classes, customers and their codes, calendars and meetings."""
