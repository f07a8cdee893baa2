"""The Chesapeake Bay's stock: its rules, its published record and its stored fit."""
