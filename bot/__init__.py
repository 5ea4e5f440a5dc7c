"""The Slack bot around the doctrine in `core`."""

import core  # noqa: F401 (it installs the import hook that keeps released names working)
