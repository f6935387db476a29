/* Two objectives among the rows; glpsol optimises the first. The optimum is 58/11. */
set GOODS := {"oak", "red-elm"};
var x{GOODS} >= 0;
s.t. wood: 3 * x["oak"] + x["red-elm"] <= 4;
maximize gain: 3 * x["oak"] + 2 * x["red-elm"];
s.t. room{g in GOODS}: x[g] <= 9;
s.t. time{k in 1..1}: x["oak"] + 4 * x["red-elm"] <= 6;
minimize spread: x["oak"] - x["red-elm"];
end;
