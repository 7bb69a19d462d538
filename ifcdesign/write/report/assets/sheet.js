// The calculation of one member.

function part(title, ...content) {
  return present(content).length > 0 && el("section", el("h3", title), content);
}

function memberLink(results, id, label = results.byGlobalId.get(id)?.label) {
  return results.byGlobalId.has(id) ? el("a", { href: `#${encodeURIComponent(id)}` }, label) : label;
}

const withUnit = (text, unit) => (text && unit ? `${text}${unit === "°" ? "" : "\u00a0"}${unit}` : text);

// `corbel 2`, whose number is the same in every language.
const partName = (part) => part.replace(/^\D+?(?= \S*\d|$)/, (kind) => t(kind));

// Each value as `symbol = figure unit`.
function valueList(results, values) {
  const items = Object.entries(values).map(([name, value]) => {
    const [symbol, unit] = results.symbols.get(name) ?? [name, ""];
    return valueText(value) && el("li", el("span.soft", maths(symbol), " = "), withUnit(valueText(value), unit));
  });
  return present(items).length > 0 && el("ul.values", items);
}

// The text of every figure that a step can name.
function figuresOf(check) {
  const [demand, resistance] = pairText(check);
  const values = Object.entries({ ...check.forces, ...check.values }).map(([key, value]) => [key, valueText(value)]);
  return { ...Object.fromEntries(values), demand, resistance, utilisation: ratioText(check.utilisation) };
}

function stepRow(step, figures) {
  const filledIn = step.template.replace(/\{(\w+)\}/g, (slot, key, at, whole) => {
    const clear = /(^|[|(]|, )$/.test(whole.slice(0, at)) && !/^[²³^]/.test(whole.slice(at + slot.length));
    return clear || !figures[key].startsWith("−") ? figures[key] : `(${figures[key]})`;
  });
  const result = withUnit(figures[step.key], step.unit);
  const saysMore = filledIn && filledIn !== result.replace("\u00a0", " ") && filledIn !== step.formula;
  const sides = [step.formula && maths(step.formula), saysMore && el("span.soft", filledIn), el("b", result)];
  const equation = sides.filter(Boolean).map((side) => [el("span.side", "= ", side), " "]);
  return [el("dt", maths(step.symbol)), el("dd", equation, step.words && el("span.words", maths(t(step.words))))];
}

function checkBlock(results, member, check, open) {
  const [demand, resistance] = pairText(check).map((side) => withUnit(side, check.unit.replace("mm2", "mm²")));
  const title = sentenceCase(t(check.title)) + (check.part ? ` (${partName(check.part)})` : "");
  const ratio = check.detailing && el("span.soft.gauge", ratioText(check.utilisation));
  const tone = COLOURINGS.utilisation.tone(check);
  const outcome = { pass: t("Passes"), fail: t("Fails"), not_checked: t("Not checked") }[check.status];
  const figures = figuresOf(check);
  const stepped = new Set(check.steps.map((step) => step.key));
  const others = Object.fromEntries(Object.entries(check.values).filter(([name]) => !stepped.has(name)));
  const forces = Object.fromEntries(Object.entries(check.forces ?? {}).filter(([, value]) => value));
  const place = check.position !== null && t("at {position} of the length", { position: check.position.toFixed(2) });
  return el(
    `details.check.is-${check.status}`,
    open && { open: "" },
    el(
      "summary",
      el("span.what", el("b", title), note(dotted(check.clause, demand && resistance && `${demand} / ${resistance}`))),
      ratio || gauge(check.utilisation, tone, member.estimated),
      el(`span.outcome.${check.status}`, outcome),
    ),
    el(
      "div.working",
      [check.reason, check.remark].map((text) => text && el("p", text)),
      check.detailing && el("p.soft", t("A detailing rule can fail the member but does not set its utilisation.")),
      (check.combination || place) && el("p.soft", dotted(check.combination, place)),
      valueList(results, forces),
      check.steps.length > 0 && el("dl.steps", check.steps.map((step) => stepRow(step, figures))),
      valueList(results, others),
    ),
  );
}

// The worst first. Detailing rules that pass are folded into one line.
function checkList(results, member, checks, openFirst) {
  const rank = (check) => [check.status !== "fail", check.status === "pass", check.detailing, -check.utilisation];
  const before = (a, b) => rank(a).map((value, index) => value - rank(b)[index]).find(Boolean) ?? 0;
  const sorted = [...checks].sort(before);
  const minor = sorted.filter((check) => check.detailing && check.status === "pass");
  const major = sorted.filter((check) => !minor.includes(check));
  const more = el("summary", t("Detailing rules that pass: {count}", { count: minor.length }));
  return [
    major.map((check, at) => checkBlock(results, member, check, (openFirst && !at) || check.status !== "pass")),
    minor.length > 0 && el("details.more", more, minor.map((check) => checkBlock(results, member, check, false))),
  ];
}

function drawings(sheet) {
  const figures = [sheet.outline && sectionFigure(sheet.outline, sheet), sheet.envelopes.map(envelopeFigure)];
  const keys = sheet.envelopes.length ? [t("The diagrams are envelopes of the ultimate combinations.")] : [];
  if (sheet.interaction) {
    const [index, aboutY, aboutZ, demands, limit] = sheet.interaction;
    const failing = sheet.checks[index].status === "fail";
    const curve = (ring, moment) => ring.length > 0 && interactionFigure(ring, moment, demands, limit, failing);
    figures.push(curve(aboutY, 1), curve(aboutZ, 2));
    keys.push(
      sheet.checks[index].part && `${sentenceCase(partName(sheet.checks[index].part))}.`,
      t("Each curve is the resistance to one moment alone."),
      t("The large dot is the governing demand, and the ring its resistance with both moments acting."),
    );
  }
  return present(figures).length > 0 && [el("div.figures", figures), note(present(keys).join(" "))];
}

function jointBlock(results, member, joint, checks) {
  const others = joint.others.map((id) => memberLink(results, id));
  return el(
    "div.joint",
    el("h4", sentenceCase(partName(joint.name))),
    el("p", dotted(joint.summary, others)),
    valueList(results, joint.sizes),
    joint.truss && el("div.figures", trussFigure(joint)),
    checkList(results, member, checks.filter((check) => check.part === joint.name), false),
  );
}

// Each row is a name and its figures by key. `head` gives the title of a key's column.
function figureTable(title, rows, head) {
  const keys = [...new Set(rows.flatMap(([, values]) => Object.keys(values)))];
  const cells = rows.map(([name, values]) => [name, ...keys.map((key) => valueText(values[key] ?? 0))]);
  return tableOf([title, ...keys.map((key) => [head(key), "number"])], cells);
}

function loadTable(results, { loads, kind }) {
  const title = kind === "beam" || kind === "slab" ? t("Case, at the largest moment") : t("Case, at the foot");
  return loads && figureTable(title, Object.entries(loads), (key) => maths(results.symbols.get(key).join(", ")));
}

function sourceTable(results, { load_sources: sources }) {
  if (!sources) return null;
  const rows = sources.map(({ global_id: id, label, loads_kN: loads }) => [memberLink(results, id, label), loads]);
  return [figureTable(t("From"), rows, (name) => `${name}, kN`), note(t("Its own weight comes on top."))];
}

function inputTable({ inputs }) {
  const sources = { model: t("model"), user: t("user"), derived: t("derived"), assumed: t("assumed") };
  const origin = (source, detail) => [el(`span.tag.${source}`, sources[source]), " ", detail];
  const row = ([name, value, source, detail]) => [name, valueText(value), origin(source, detail)];
  return inputs.length > 0 && tableOf([t("Input"), t("Value"), t("Origin")], inputs.map(row));
}

function sheetHead(results, member, sheet) {
  const bars = { modelled: t("modelled bars"), given: t("given bars"), suggested: t("suggested bars") };
  const [cage, length] = [sheet.reinforcement, Math.round(sheet.length_mm)];
  const extent = member.kind === "wall" ? t("height {length} mm", { length }) : t("length {length} mm", { length });
  const cover = t("cover {cover} mm", { cover: valueText(cage?.cover_mm) });
  const statements = [
    ["not_checked", t("Not checked"), sheet.reason],
    ["remedy", t("Remedy"), sheet.remedy],
    ["remedy", t("Accepted"), sheet.accepted],
  ];
  return el(
    "div.head",
    el("h2", member.title),
    el(
      "p.verdict",
      gauge(member.utilisation, COLOURINGS.utilisation.tone(member), member.estimated),
      verdictOf(member),
      member.change && el("span.tag", results.changes[member.change]),
    ),
    el(
      "p",
      dotted(
        member.section,
        member.grade,
        length > 0 && extent,
        sheet.forces_from && t(`forces from ${spoken(sheet.forces_from)}`),
      ),
    ),
    cage && el("p", dotted(`${sentenceCase(bars[cage.source])}: ${cage.summary}`, cover)),
    note(dotted(member.name, `${sheet.ifc_class} ${member.id}`)),
    statements.map(([name, title, text]) => text && el(`p.statement.is-${name}`, el("b", `${title}: `), text)),
    member.estimated && el("p.statement.is-estimate", results.estimate),
  );
}

function memberSheet(results, member, sheet) {
  const detail = ({ title, text, clause, values }) =>
    el("div.detail", el("h4", sentenceCase(t(title))), el("p", text), note(clause), valueList(results, values));
  // What a joint passes is told with the joint. All else is on top.
  const joints = new Set(sheet.joints.map((joint) => joint.name));
  const withJoint = (check) =>
    joints.has(check.part) && check.status === "pass" && (check.detailing || check.utilisation < member.utilisation);
  return present([
    sheetHead(results, member, sheet),
    drawings(sheet),
    part(t("Checks"), checkList(results, member, sheet.checks.filter((check) => !withJoint(check)), true)),
    part(t("Joints"), sheet.joints.map((joint) => jointBlock(results, member, joint, sheet.checks.filter(withJoint)))),
    part(t("For the drawing"), sheet.details.map(detail)),
    part(t("Characteristic loads"), loadTable(results, sheet)),
    part(t("Where the load came from"), sourceTable(results, sheet)),
    part(t("Inputs"), inputTable(sheet)),
    part(t("Assumptions"), sheet.assumptions.length > 0 && bullets(sheet.assumptions)),
    part(t("Not covered by this program"), sheet.not_covered.length > 0 && bullets(sheet.not_covered)),
  ]);
}
