"""Judge a theorem file: on random instances, on given data, and on all data at small sizes.

`judging` decides one instance and `explaining` says why it fails. `sampling` judges many, `proving` all,
and `checking` puts the two together.
"""
