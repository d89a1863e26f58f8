"""Giving teams their projects, by the students' rankings.

Fresh teams are chosen together with their projects (``allocation``), and the search then balances
them within the ranks allowed (``ranks``). Kept teams keep their projects (``upkeep``), and
whoever joins one goes by their ranking (``keeping``).
"""
