// The member table. Only the rows in sight exist, so its length costs nothing.

const ROW_PX = 30;
const SPARE_ROWS = 8;
const MOST_PRINTED = 2000;
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

function memberColumns(results) {
  const text = (key, title, of = (member) => member[key]) => ({ key, title, cell: of, order: of });
  const storeys = new Map(results.storeys.map((name, index) => [name, index]));
  return present([
    text("label", t("Member")),
    {
      key: "utilisation",
      title: t("Utilisation"),
      cell: (member) => gauge(member.utilisation, COLOURINGS.utilisation.tone(member), member.estimated),
      order: (member) => member.utilisation,
      largestFirst: true,
    },
    { key: "verdict", title: t("Verdict"), cell: verdictOf, order: (member) => member.index },
    results.changes && text("change", t("Change"), (member) => results.changes[member.change]),
    text("kind", t("Kind"), (member) => t(member.kind)),
    { ...text("storey", t("Storey")), order: (member) => storeys.get(member.storey) },
    text("section", t("Section, mm")),
    text("grade", t("Grade")),
    text("governing", t("Governing check")),
    text("bars", t("Bars")),
  ]);
}

function verdictOf(member) {
  return el(`span.${member.status}.${member.estimated ? "estimated" : ""}`, member.verdict);
}

class MemberTable {
  // `on` has `pick(member)` and `open()`.
  constructor(results, on) {
    Object.assign(this, { members: [], selected: null, descending: false, columns: memberColumns(results) });
    this.sorted = this.columns.find((column) => column.key === "verdict");
    this.body = el("tbody");
    this.heads = this.columns.map((column) => {
      const button = el("button", { type: "button" }, column.title);
      button.addEventListener("click", () => this.sortBy(column));
      return el(`th.${column.key}`, { scope: "col" }, button);
    });
    const labels = { role: "grid", tabindex: 0, "aria-label": t("Members") };
    this.grid = el("table", labels, el("thead", el("tr", this.heads)), this.body);
    this.scroller = byId("rows");
    this.scroller.append(this.grid);
    this.scroller.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.scroller);
    this.body.addEventListener("click", ({ target }) => {
      const member = results.members[target.closest("tr").dataset.member];
      if (member) on.pick(member);
    });
    this.body.addEventListener("dblclick", on.open);
    this.grid.addEventListener("keydown", (event) => event.target === this.grid && this.key(event, on));
    addEventListener("beforeprint", () => this.print(true));
    addEventListener("afterprint", () => this.print(false));
  }

  key(event, on) {
    const [at, page] = [this.members.indexOf(this.selected), Math.floor(this.scroller.clientHeight / ROW_PX) - 2];
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity };
    if (event.key === "Enter") on.open();
    if (!(event.key in steps) || !this.members.length) return;
    event.preventDefault();
    on.pick(this.members[clamp(at + steps[event.key], 0, this.members.length - 1)]);
  }

  sortBy(column) {
    this.descending = column === this.sorted ? !this.descending : Boolean(column.largestFirst);
    this.sorted = column;
    this.show(this.members);
  }

  // What has no value comes last in either direction.
  show(members) {
    const sign = this.descending ? -1 : 1;
    const blank = (value) => !value && value !== 0;
    const compare = (a, b) => {
      if (blank(a) || blank(b)) return blank(a) - blank(b);
      return sign * (typeof a === "number" ? a - b : collator.compare(a, b));
    };
    const { order } = this.sorted;
    this.members = [...members].sort((one, other) => compare(order(one), order(other)) || one.index - other.index);
    this.heads.forEach((head, index) => {
      const direction = this.descending ? "descending" : "ascending";
      head.setAttribute("aria-sort", this.columns[index] === this.sorted ? direction : "none");
    });
    this.grid.setAttribute("aria-rowcount", this.members.length + 1);
    this.scroller.scrollTop = 0;
    this.draw(true);
  }

  select(member) {
    this.selected = member;
    const at = this.members.indexOf(member);
    const { scrollTop, clientHeight } = this.scroller;
    if (at >= 0) this.scroller.scrollTop = clamp(scrollTop, (at + 2) * ROW_PX - clientHeight, at * ROW_PX);
    this.draw();
    // The rows stay as they are, or the second click of a double one would find another element.
    for (const row of this.body.querySelectorAll("[data-member]")) {
      row.setAttribute("aria-selected", Number(row.dataset.member) === member?.index);
    }
    this.grid.setAttribute("aria-activedescendant", at < 0 ? "" : `row-${member.index}`);
  }

  print(printing) {
    this.printing = printing;
    if (!printing) return this.draw(true);
    const left = this.members.length - MOST_PRINTED;
    this.body.replaceChildren(...this.members.slice(0, MOST_PRINTED).map((member, at) => this.row(member, at)));
    if (left > 0) this.body.append(this.remark(t("{count} more are not printed.", { count: left })));
  }

  draw(anew = false) {
    const { scrollTop, clientHeight } = this.scroller;
    const first = Math.max(Math.floor(scrollTop / ROW_PX) - SPARE_ROWS, 0);
    const last = Math.min(Math.ceil((scrollTop + clientHeight) / ROW_PX) + SPARE_ROWS, this.members.length);
    if (this.printing || (!anew && first === this.first && last === this.last)) return;
    Object.assign(this, { first, last });
    const rows = this.members.slice(first, last).map((member, at) => this.row(member, first + at));
    const none = !this.members.length && this.remark(t("No member matches."));
    this.body.replaceChildren(...present([this.gap(first), rows, none, this.gap(this.members.length - last)]));
  }

  remark(text) {
    return el("tr", el("td.soft", { colspan: this.columns.length }, text));
  }

  gap(rows) {
    const row = el("tr", { "aria-hidden": true });
    row.style.height = `${rows * ROW_PX}px`;
    return rows > 0 && row;
  }

  row(member, at) {
    const cells = this.columns.map(({ key, cell }) => {
      const content = cell(member);
      return el(`td.${key}`, { title: content?.textContent ?? content ?? "" }, content);
    });
    const place = { id: `row-${member.index}`, "data-member": member.index, "aria-rowindex": at + 2 };
    return el("tr", place, { "aria-selected": member === this.selected }, cells);
  }
}
