"""The loops that NumPy cannot vectorise. They know arrays of integers, and no formula."""
