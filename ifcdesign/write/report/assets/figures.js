// The drawings of a member's sheet, as SVG.

const SMALL = [240, 220];

const pathOf = (points, closed) => `M${points.map((point) => point.join(" ")).join("L")}${closed ? "Z" : ""}`;
const line = (name, ...points) => svg(`path.${name}`, { d: pathOf(points) });
const disc = (name, [cx, cy], r, ...more) => svg(`circle.${name}`, { cx, cy, r }, more);
const caption = (name, [x, y], ...text) => svg(`text.${name}`, { x, y }, text);
const span = (values) => [Math.min(...values), Math.max(...values)];

function lowered(text) {
  const [head, low] = text.split("_");
  return [head, low && svg("tspan.low", { dy: 3 }, low)];
}

function figure(name, [width, height], title, ...children) {
  const label = el("figcaption", title);
  const attributes = { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label.textContent };
  return el(`figure.${name}`, svg("svg", attributes, children), label);
}

// Places points, whose second axis is up, in the middle of the drawing at one scale.
function trueScale(points, [width, height], margin) {
  const [[left, right], [low, high]] = [0, 1].map((axis) => span(points.map((point) => point[axis])));
  const scale = Math.min((width - 2 * margin) / (right - left || 1), (height - 2 * margin) / (high - low || 1));
  const at = ([x, y]) => [width / 2 + (x - (left + right) / 2) * scale, height / 2 - (y - (low + high) / 2) * scale];
  return { at, scale, left, right, low, high };
}

function sectionFigure([rings, bars], { kind, material }) {
  // A wall lies along the page.
  const lying = kind === "wall";
  const turned = ([y, z]) => (lying ? [z, y] : [y, z]);
  const size = lying ? [480, 130] : SMALL;
  const { at, scale, left, right, low, high } = trueScale(rings.flat().map(turned), size, 34);
  const [[x0, y0], [x1, y1]] = [at([left, low]), at([right, high])];
  const [across, up] = turned(["y", "z"]);
  return figure(
    lying ? "section.long" : "section",
    size,
    t("Section, mm"),
    svg(`path.outline.${material.kind}`, { d: rings.map((ring) => pathOf(ring.map(turned).map(at), true)).join("") }),
    bars.map((bar) => disc("bar", at(turned(bar)), Math.max((bar[2] * scale) / 2, 1.3), svg("title", `Ø${bar[2]}`))),
    line("rule", [x0, y0 + 6], [x0, y0 + 14], [x0, y0 + 10], [x1, y0 + 10], [x1, y0 + 6], [x1, y0 + 14]),
    line("rule", [x0 - 6, y0], [x0 - 14, y0], [x0 - 10, y0], [x0 - 10, y1], [x0 - 6, y1], [x0 - 14, y1]),
    caption("middle", [(x0 + x1) / 2, y0 + 24], Math.round(right - left)),
    svg("text.middle", { transform: `translate(${x0 - 16} ${(y0 + y1) / 2}) rotate(-90)` }, Math.round(high - low)),
    caption("axis", [x1 + 7, at([0, 0])[1] + 3], across),
    caption("axis.middle", [at([0, 0])[0], y1 - 7], up),
  );
}

function ticks(least, most) {
  const rough = (most - least) / 5 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, index) => (first + index) * step);
}

// Compression is upward, as engineers draw it. `moment` is 1 for My and 2 for Mz.
function interactionFigure(ring, moment, demands, limit, failing) {
  const point = (row) => [row[moment], row[0]];
  const all = [...ring, ...demands.map(point)];
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => span(all.map((each) => each[axis])));
  const at = ([m, n]) => [52 + (176 * (m - left)) / (right - left || 1), 20 + (166 * (n - top)) / (bottom - top || 1)];
  const symbol = moment === 1 ? "M_y" : "M_z";
  const [governing, ...others] = demands.map(point).map(at);
  return figure(
    "interaction",
    SMALL,
    maths(`N–${symbol}`),
    ticks(left, right).map((m) => {
      const [x] = at([m, 0]);
      return [line(m ? "grid" : "rule", [x, 16], [x, 190]), caption("middle", [x, 202], valueText(m))];
    }),
    ticks(top, bottom).map((n) => {
      const [, y] = at([0, n]);
      return [line(n ? "grid" : "rule", [48, y], [232, y]), caption("end", [44, y + 3], valueText(n))];
    }),
    svg("path.area", { d: pathOf(ring.map(at), true) }),
    others.map((place) => disc("demand", place, 2.2)),
    limit && [line("dashed", governing, at(point(limit))), disc("limit", at(point(limit)), 3.5)],
    disc(failing ? "governing.over" : "governing", governing, 4),
    caption("axis.end", [44, 10], "N, kN"),
    caption("axis.end", [232, 216], lowered(symbol), svg("tspan", { dy: -3 }, ", kNm")),
  );
}

// A moment is drawn on the side that it stretches.
function envelopeFigure([symbol, unit, x, least, greatest]) {
  const [low, high] = span([0, ...least, ...greatest]);
  const down = symbol.startsWith("M");
  const at = (along, value) => [
    10 + (220 * along) / (x.at(-1) || 1),
    44 + (132 * (down ? value - low : high - value)) / (high - low || 1),
  ];
  const curve = (values) => values.map((value, index) => at(x[index], value));
  const [start, end] = [at(0, 0), at(x.at(-1), 0)];
  const peak = (values, value) => {
    const place = at(x[values.indexOf(value)], value);
    const anchor = place[0] < 30 ? "" : place[0] > 210 ? "end" : "middle";
    const text = caption(`figure.${anchor}`, [place[0], place[1] + (value > 0 === down ? 17 : -8)], valueText(value));
    return value !== 0 && [disc("demand", place, 2.2), text];
  };
  return figure(
    "envelope",
    SMALL,
    [maths(symbol), `, ${unit}`],
    [least, greatest].map((values) => svg("path.area", { d: pathOf([start, ...curve(values), end], true) })),
    line("beam", start, end),
    peak(least, low),
    peak(greatest, high),
  );
}

function arrow(from, to) {
  const [dx, dy] = unit([to[0] - from[0], to[1] - from[1], 0]);
  const barb = (side) => [to[0] - 8 * dx + side * 3.5 * dy, to[1] - 8 * dy - side * 3.5 * dx];
  return [line("load", from, to), svg("path.barb", { d: pathOf([barb(1), to, barb(-1)], true) })];
}

// On the side of the node that is away from the middle of the truss.
function loadArrow(node, [x, z], middle) {
  const [dx, dy] = unit([x, -z, 0]);
  const side = dx * (node[0] - middle[0]) + dy * (node[1] - middle[1]) > 0 ? 1 : -1;
  const [near, far, [left, top]] = [8, 32, 37].map((px) => [node[0] + side * px * dx, node[1] + side * px * dy]);
  const anchor = side * dx < -0.5 ? "end" : side * dx > 0.5 ? "" : "middle";
  const text = caption(`figure.${anchor}`, [left, top + 4 + 4 * side * dy], valueText(Math.hypot(x, z), 3));
  return [side > 0 ? arrow(near, far) : arrow(far, near), text];
}

// Near the middle of each line, where no earlier label is.
function labelPlaces(lines) {
  const places = [];
  for (const { a, b } of lines) {
    const choices = [0.5, 0.28, 0.72].map((share) => a.map((from, axis) => from + share * (b[axis] - from)));
    const isFree = ([x, y]) => places.every((other) => Math.abs(x - other[0]) > 30 || Math.abs(y - other[1]) > 14);
    places.push(choices.find(isFree) ?? choices[0]);
  }
  return places;
}

function trussFigure({ outline_mm: outline, truss }) {
  const size = [480, 300];
  const { at } = trueScale([...outline, ...Object.values(truss.nodes_mm)], size, 40);
  const nodes = new Map(Object.entries(truss.nodes_mm).map(([name, point]) => [name, at(point)]));
  const middle = [0, 1].map((axis) => [...nodes.values()].reduce((sum, node) => sum + node[axis], 0) / nodes.size);
  const lines = truss.members.map(({ start, end, force_kN }) => ({ a: nodes.get(start), b: nodes.get(end), force_kN }));
  const loads = Object.entries(truss.loads_kN).filter(([, load]) => load.some(Boolean));
  const label = ([x, y], index) => {
    const force = lines[index].force_kN;
    return caption(`figure.middle.${force > 0 ? "pull" : "push"}`, [x, y + 4], valueText(force, 3));
  };
  return figure(
    "truss.long",
    size,
    dotted(t("Forces in kN, with ties solid and struts dashed"), truss.combination),
    outline.length > 0 && svg("path.outline.concrete", { d: pathOf(outline.map(at), true) }),
    lines.map(({ a, b, force_kN }) => line(force_kN > 0 ? "tie" : "strut", a, b)),
    loads.map(([name, load]) => loadArrow(nodes.get(name), load, middle)),
    labelPlaces(lines).map(label),
    [...nodes].map(([name, node]) => disc("node", node, 4, svg("title", name))),
  );
}
