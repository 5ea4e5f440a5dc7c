"""The edge: Bolt, the Web API, and payloads turned into typed events. Only this package imports Slack's libraries."""
