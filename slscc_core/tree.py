"""The search tree of a solve."""


class Tree:
    pass
