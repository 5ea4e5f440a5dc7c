"""What every feature runs on: the inbox, the turn, permissions, timers, jobs and the outbox."""
