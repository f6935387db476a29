"""Questions after the optimum: slopes, ranges, uniqueness and curves, each with a proof."""
