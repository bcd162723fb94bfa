"""Hold a candidate against a theorem that has outputs.

`floats` chooses its data, `calling` and `replies` speak with it, `trial` judges one instance, `explaining`
words a failure, and `checking` gives the verdict of a run.
"""
