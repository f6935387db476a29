"""The tuning constants of the readers and writers. Limits on input are in model/limits.py."""

from gmpy2 import mpq

# Buffers and caches, which affect only time and memory.
CHUNK_BYTES = 1 << 20
"""Files are read and decompressed in chunks of this size."""
BUFFERED_CHUNKS = 16
"""A compressed file with more chunks is first checked for being a decompression bomb."""
DECOMPRESS_BYTES = 1 << 10
"""Input per call of a decompressor. Deflate expands at most 1032-fold, so to about one chunk."""
SPLIT_CHARACTERS = 1 << 14
"""Text is split into lines in runs of this length, which fit the processor's cache."""
CACHED_NUMBERS = 1 << 15
"""Parsed numbers kept per model file. One with more repeats few, and more would slow it down."""
VIPR_CACHED_WORDS, VIPR_CACHED_LENGTH = 4096, 200
"""How many parsed words are kept, and their greatest length. Nearby steps repeat most words."""
CACHED_DISTANCE_ROWS = 3000
"""These rows of TSPLIB distances take about 200 MB; later ones are computed at each use."""
FEW_ENTRIES = 50
"""Converting so many doubles one by one costs less than NumPy's calls."""

# Recognising what a file holds.
SEPARATOR_SAMPLE_LINES = 200
"""The lines from each end of a table that choose its separator."""
TITLE_SEARCH_LENGTH, WRITER_SEARCH_LENGTH = 1000, 2000
"""An LP file's title, and the signs of the program that wrote it, are in its first characters."""
ACTIVITY_TOLERANCE = mpq(1, 10**5)
"""Relative; GLPK's integer tolerance. It only matches lines with rows, and decides no verdict."""

# The layout of written files.
LP_LINE_WIDTH = 80
MOST_ZEROS = 15
"""A number that needs more zeros than this is written with an exponent."""
