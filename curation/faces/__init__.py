"""Where people and programs meet the services: pages, routes and commands."""
