"""The routes of the desk's pages, one module for each."""
