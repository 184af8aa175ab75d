#!/usr/bin/env python3
"""Prints matching_weights.txt: networkx's heaviest matchings of the graphs in test_matching.c."""
from itertools import combinations, count

import networkx

MASK = 2**64 - 1


def mix_bits(x: int) -> int:
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & MASK
    x = (x ^ x >> 27) * 0x94D049BB133111EB & MASK
    return x ^ x >> 31


def heaviest_matching(number: int) -> int:
    draws = (mix_bits(x) for x in count(number << 32))
    vertices = 2 + next(draws) % 69
    percent = 3 + next(draws) % (15 if number % 2 else 97)
    floor, spread = [(1, 3), (1, 1000000), (1000, 60), (1, 20)][next(draws) % 4]
    graph = networkx.Graph()
    for a, b in combinations(range(vertices), 2):
        if next(draws) % 100 < percent:
            graph.add_edge(a, b, weight=floor + next(draws) % spread)
    return sum(graph.edges[edge]["weight"] for edge in networkx.max_weight_matching(graph))


if __name__ == "__main__":
    for graph_number in range(1, 1001):
        print(heaviest_matching(graph_number))
