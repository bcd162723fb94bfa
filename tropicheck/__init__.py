"""Check max-plus schedules and theorems against independent LP and MILP models."""
