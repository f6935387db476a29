"use strict";
// A whole number, a decimal or a quotient of two, as [numerator, denominator]; else null.
function fraction(text) {
  const parts = text.replaceAll("−", "-").split("/").map((part) => {
    const found = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(part.trim());
    if (!found) return null;
    const [, sign, whole, decimals = ""] = found;
    return [BigInt(sign + whole + decimals), 10n ** BigInt(decimals.length)];
  });
  if (parts.length > 2 || parts.includes(null)) return null;
  const [[a, b], [c, d] = [1n, 1n]] = parts;
  return c === 0n ? null : [a * d, b * c];
}

function verdict(typed, answer) {
  if (!typed.trim()) return "";
  const [given, [p, q]] = [fraction(typed), fraction(answer)];
  if (!given) return "Type a number: 3, −0.25 or 7/4.";
  return given[0] * q === p * given[1] ? "✓ Exactly right." : "✗ That is not it.";
}

for (const field of document.querySelectorAll("[data-answer]")) {
  const output = field.closest("section").querySelector(".verdict");
  field.addEventListener("input", () => (output.textContent = verdict(field.value, field.dataset.answer)));
}
