"""Allocating scarce resources: a draft from the adopted MACS 430, its vote, and its adoption."""
