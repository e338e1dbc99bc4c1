"""The JSON API. Like the pages, it only reads requests and words answers: the rules are in the services."""
