"""The MAC Group's support positions: the units on the MACS 422's chart, and the staff of Appendix C."""

UNITS = ("Situation Assessment Unit", "Resources Unit", "Information Unit")
STAFF = (
    "Documentation Unit Leader",
    "Recorder",
    "Display Processor",
    "Ground Support",
    "Facilities",
    "Logistic Support",
    "Member Support",
)
POSITIONS = (*UNITS, *STAFF)
