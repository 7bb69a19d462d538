// The calculation of one member.

function part(title, ...content) {
  return present(content).length > 0 && el("section", el("h3", title), content);
}

function memberLink(results, id, label = results.byGlobalId.get(id)?.label) {
  return results.byGlobalId.has(id) ? el("a", { href: `#${encodeURIComponent(id)}` }, label) : label;
}

const withUnit = (text, unit) => (text && unit ? `${text}\u00a0${unit}` : text);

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
  const filledIn = step.template.replace(/\{(\w+)\}/g, (_, key) =>
    figures[key].startsWith("−") ? `(${figures[key]})` : figures[key],
  );
  const sides = present([step.formula && el("span", maths(step.formula)), filledIn && el("span.soft", filledIn)]);
  const result = el("b", withUnit(figures[step.key], step.unit));
  const equation = [...sides, result].map((side) => [el("span.side", "= ", side), " "]);
  return [el("dt", maths(step.symbol)), el("dd", equation, note(step.words && maths(t(step.words))))];
}

function checkBlock(results, member, check, open) {
  const [demand, resistance] = pairText(check).map((side) => withUnit(side, check.unit));
  const title = sentenceCase(t(check.title)) + (check.part ? ` (${check.part})` : "");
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
      check.detailing ? el("span.soft", ratioText(check.utilisation)) : gauge(check.utilisation, tone, member.estimated),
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

function checkList(results, member, checks) {
  const rank = (check) => [check.status !== "fail", check.status === "pass", check.detailing, -check.utilisation];
  const before = (a, b) => rank(a).map((value, index) => value - rank(b)[index]).find(Boolean) ?? 0;
  return [...checks].sort(before).map((check, at) => checkBlock(results, member, check, !at || check.status !== "pass"));
}

function drawings(sheet) {
  const figures = [sheet.outline && sectionFigure(sheet.outline, sheet)];
  let key = null;
  if (sheet.interaction) {
    const [index, aboutY, aboutZ, demands, limit] = sheet.interaction;
    const failing = sheet.checks[index].status === "fail";
    const curve = (ring, moment) => ring.length > 0 && interactionFigure(ring, moment, demands, limit, failing);
    figures.push(curve(aboutY, 1), curve(aboutZ, 2));
    key = note(
      sheet.checks[index].part && `${sentenceCase(sheet.checks[index].part)}. `,
      t("Each curve is the resistance to one moment alone. The large dot is the governing demand, and the ring is where it meets the resistance with both moments acting."),
    );
  }
  return present(figures).length > 0 && [el("div.figures", figures), key];
}

function jointBlock(results, joint) {
  const others = joint.others.map((id) => memberLink(results, id));
  return el(
    "div.joint",
    el("h4", sentenceCase(joint.name)),
    el("p", dotted(joint.summary, others)),
    valueList(results, joint.sizes),
    joint.truss && el("div.figures", trussFigure(joint)),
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
  const row = ([name, value, source, detail]) => [name, valueText(value), [el(`span.tag.${source}`, sources[source]), " ", detail]];
  return inputs.length > 0 && tableOf([[t("Input"), "key"], t("Value"), t("Origin")], inputs.map(row));
}

function sheetHead(results, member, sheet) {
  const bars = { modelled: t("modelled bars"), given: t("given bars"), suggested: t("suggested bars") };
  const cage = sheet.reinforcement;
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
        sheet.length_mm && t("length {length} mm", { length: Math.round(sheet.length_mm) }),
        sheet.forces_from && t("forces from {source}", { source: t(spoken(sheet.forces_from)) }),
        cage && `${bars[cage.source]} ${cage.summary}`,
        cage && t("cover {cover} mm", { cover: valueText(cage.cover_mm) }),
      ),
    ),
    note(dotted(member.name, `${sheet.ifc_class} ${member.id}`)),
    statements.map(([name, title, text]) => text && el(`p.statement.is-${name}`, el("b", `${title}: `), text)),
    member.estimated && el("p.statement.is-estimate", results.estimate),
  );
}

function memberSheet(results, member, sheet) {
  const detail = ({ title, text, clause, values }) =>
    el("div.detail", el("h4", sentenceCase(t(title))), el("p", text), note(clause), valueList(results, values));
  return present([
    sheetHead(results, member, sheet),
    drawings(sheet),
    part(t("Checks"), checkList(results, member, sheet.checks)),
    part(t("Design forces"), sheet.envelopes.length > 0 && el("div.figures", sheet.envelopes.map(envelopeFigure))),
    part(t("Joints"), sheet.joints.map((joint) => jointBlock(results, joint))),
    part(t("For the drawing"), sheet.details.map(detail)),
    part(t("Characteristic loads"), loadTable(results, sheet)),
    part(t("Where the load came from"), sourceTable(results, sheet)),
    part(t("Inputs"), inputTable(sheet)),
    part(t("Assumptions"), sheet.assumptions.length > 0 && bullets(sheet.assumptions)),
    part(t("Not covered by this program"), sheet.not_covered.length > 0 && bullets(sheet.not_covered)),
  ]);
}
