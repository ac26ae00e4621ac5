// Filters semantic tokens, which come as five numbers each, placed relative to the token before.

export function withoutType(data: Uint32Array, unwanted: number): Uint32Array {
  const kept: number[] = [];
  let [lines, columns] = [0, 0];
  for (let at = 0; at < data.length; at += 5) {
    const [down = 0, right = 0, length = 0, type = 0, modifiers = 0] = data.subarray(at, at + 5);
    lines += down;
    columns = down > 0 ? right : columns + right;
    if (type === unwanted) continue;
    kept.push(lines, columns, length, type, modifiers);
    [lines, columns] = [0, 0];
  }
  return Uint32Array.from(kept);
}
