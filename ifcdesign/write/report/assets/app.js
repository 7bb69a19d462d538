// Ties the filters, the view, the table and the sheet together. The address holds the selected member.

const FILTERS = ["search", "storey", "kind", "status"];

class App {
  constructor(results) {
    Object.assign(this, { results, selected: null, bars: null, viewer: null, summaryScroll: 0 });
    this.table = new MemberTable(results, {
      pick: (member) => this.go(member),
      open: () => this.viewer?.zoomToSelected(),
    });
    const options = (id, pairs) => byId(id).append(...pairs.map(([value, text]) => el("option", { value }, text)));
    options("storey", results.storeys.map((name, index) => [index, name]));
    const kinds = [...new Set(results.members.map((member) => member.kind))].sort();
    options("kind", kinds.map((kind) => [kind, sentenceCase(t(kind))]));
    this.listen();
    this.filter();
  }

  listen() {
    const on = (id, type, listener) => byId(id).addEventListener(type, listener);
    for (const id of FILTERS) on(id, "input", () => this.filter());
    on("storey", "input", () => this.viewer?.fit());
    on("search", "keydown", ({ key }) => key === "Enter" && this.go(this.table.members[0] ?? null));
    on("clear", "click", () => this.filterBy({}));
    for (const id of ["colouring", "slabs"]) on(id, "input", () => this.paint());
    on("bars", "input", async () => {
      await this.loadBars();
      if (!this.bars) this.viewer.fit();
    });
    on("fit", "click", () => this.viewer.fit());
    on("zoom", "click", () => this.viewer.zoomToSelected());
    on("back", "click", () => {
      this.go(null);
      scrollTo(0, 0);
    });
    on("unfold", "click", () => {
      const checks = [...byId("sheet").querySelectorAll("details")];
      const open = checks.some((check) => !check.open);
      for (const check of checks) check.open = open;
    });
    for (const button of document.querySelectorAll("[data-status]")) {
      const { status } = button.dataset;
      button.addEventListener("click", () => this.filterBy(byId("status").value === status ? {} : { status }));
    }
    addEventListener("hashchange", () => this.follow());
    addEventListener("keydown", ({ key, target }) => key === "Escape" && target.id !== "search" && this.go(null));
  }

  async openView() {
    const painter = Painter.of(byId("canvas"));
    const geometry = painter && new Geometry(readShapes(await this.results.shapes()));
    if (!geometry?.elements.size) {
      const why = painter ? t("The model has no geometry to show.") : t("The 3D view needs a browser with WebGL 2.");
      byId("view").replaceWith(el("p.notice", why));
      return;
    }
    this.viewer = new Viewer(painter, this.results, geometry, { pick: (member) => this.go(member) });
    this.paint();
    this.viewer.fit();
  }

  filterBy(values) {
    const storey = byId("storey").value;
    for (const id of FILTERS) byId(id).value = values[id] ?? "";
    this.filter();
    if (storey) this.viewer?.fit();
  }

  filter() {
    const [search, storey, kind, status] = FILTERS.map((id) => byId(id).value);
    const { members, storeys } = this.results;
    const terms = search.toLowerCase().split(/\s+/).filter(Boolean);
    const standing = (member) => [member.status, member.change, member.estimated && "estimated"];
    this.inStorey = (member) => !storey || member.storey === storeys[storey];
    const fits = (member) =>
      (!kind || member.kind === kind) &&
      (!status || standing(member).includes(status)) &&
      terms.every((term) => searchText(member).includes(term));
    const listed = new Set(members.filter((member) => this.inStorey(member) && fits(member)));
    this.matches = (member) => listed.has(member);
    this.table.show(listed);
    this.table.select(this.selected);
    byId("count").textContent = t("{shown} of {count}", { shown: listed.size, count: members.length });
    byId("clear").hidden = !(search || storey || kind || status);
    for (const button of document.querySelectorAll("[data-status]")) {
      button.setAttribute("aria-pressed", button.dataset.status === status);
    }
    this.paint();
  }

  paint() {
    if (!this.viewer) return;
    const { selected, inStorey, matches, bars } = this;
    const colouring = COLOURINGS[byId("colouring").value];
    this.viewer.show({ selected, inStorey, matches, bars, colouring, slabs: byId("slabs").checked });
    const entry = (tone, text) => el("li", el(`i.swatch.${tone}`), text);
    const entries = bars ? [["main-bar", t("Main bars")], ["link", t("Other bars")]] : colouring.legend();
    if (!bars && this.results.members.some((member) => member.estimated)) entries.push(["any.hatched", t("Estimated")]);
    byId("legend").replaceChildren(...entries.map(([tone, text]) => entry(tone, text)));
    byId("zoom").disabled = !this.viewer.selectedElement;
    byId("bars").disabled = !selected || selected.cage === null;
  }

  go(member) {
    if (member === this.selected) return;
    this.select(member);
    // An empty address would scroll to the top of the page.
    location.hash = member ? encodeURIComponent(member.id) : "-";
  }

  async follow() {
    const id = new URLSearchParams(`id=${location.hash.slice(1)}`).get("id");
    const member = this.results.byGlobalId.get(id) ?? null;
    if (member?.id === this.selected?.id) return;
    await this.select(member);
    if (member) byId("sheet").firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  async select(member) {
    const pane = byId("pane");
    if (!this.selected) this.summaryScroll = pane.scrollTop;
    this.selected = member;
    this.table.select(member);
    const [sheet] = await Promise.all([member && this.results.sheet(member), this.loadBars()]);
    if (member !== this.selected) return;
    byId("sheet").replaceChildren(...(member ? memberSheet(this.results, member, sheet) : []));
    document.body.classList.toggle("selecting", Boolean(member));
    pane.scrollTop = member ? 0 : this.summaryScroll;
  }

  async loadBars() {
    const member = this.selected;
    const groups = this.viewer && member && byId("bars").checked ? await this.results.bars(member) : [];
    if (member !== this.selected) return;
    this.bars = groups.length ? barGeometry(groups, member.frame) : null;
    this.paint();
    if (this.bars) this.viewer.zoomToSelected();
  }
}

function searchText(member) {
  const { id, label, name, kind, storey, section, grade, bars, verdict, governing } = member;
  member.text ??= [id, label, name, t(kind), storey, section, grade, bars, verdict, governing].join("\n").toLowerCase();
  return member.text;
}

// Paper cannot be unfolded. The rarer assumptions would fill pages.
function unfoldForPrint() {
  const folded = [...document.querySelectorAll("details:not([open], #assumed *)")];
  for (const details of folded) details.open = true;
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)), { once: true });
}

async function start() {
  addEventListener("beforeprint", unfoldForPrint);
  if (!globalThis.DecompressionStream) return;
  document.body.classList.add("live");
  const app = new App(await Results.load());
  await app.openView();
  await app.follow();
  document.body.dataset.ready = "";
}

start();
