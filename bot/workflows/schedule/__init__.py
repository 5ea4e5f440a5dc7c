"""The schedule of calls, and the timers and reminders around them."""
