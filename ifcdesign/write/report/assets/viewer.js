// The 3D view. Owners are the members in the order of the table's data, then the slabs and footings that are none.

// In metres: a slab belongs to the storey that it is over, also if it is this far above its members.
const STOREY_REACH = 0.4;
// An element this many times farther out than nine in ten of them is a stray, and is not fitted into the view.
const STRAY = 6;
// Shifts, in pixels.
const OUTLINE = [[2, 0], [1.5, 1.5], [0, 2], [-1.5, 1.5], [-2, 0], [-1.5, -1.5], [0, -2], [1.5, -1.5]];

function colourOf(tone) {
  const hex = getComputedStyle(document.documentElement).getPropertyValue(`--tone-${tone}`).trim();
  return [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
}

class Viewer {
  // `on` has `pick(member)`, where the member may be null.
  constructor(painter, results, geometry, on) {
    Object.assign(this, { painter, results, geometry, looks: [], colours: new Map(), untouched: true });
    this.canvas = painter.gl.canvas;
    this.camera = Object.assign(new Camera(this.canvas), { yaw: results.bearing - 2.2, pitch: 0.45 });
    this.building = painter.upload(geometry);
    steer(this.camera, {
      move: () => this.moved(),
      click: (x, y) => on.pick(this.memberAt(x, y)),
      doubleClick: () => (this.state.selected ? this.zoomToSelected() : this.fit()),
      hover: (x, y) => this.hover(this.memberAt(x, y), x, y),
      leave: () => this.hover(null),
      reach: (x, y) => this.hit(x, y)?.distance,
    });
    new ResizeObserver(() => this.resized()).observe(this.canvas);
    this.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.canvas.addEventListener("webglcontextrestored", () => this.restore());
    addEventListener("beforeprint", () => this.copyForPrint());
  }

  // A WebGL canvas may print black.
  copyForPrint() {
    this.draw();
    const { width, height } = this.canvas;
    Object.assign(byId("printed"), { width, height }).getContext("2d").drawImage(this.canvas, 0, 0);
  }

  restore() {
    this.painter = Painter.of(this.canvas);
    this.building = this.painter.upload(this.geometry);
    this.bars = null;
    this.show(this.state);
  }

  colour(tone) {
    if (!this.colours.has(tone)) this.colours.set(tone, colourOf(tone));
    return this.colours.get(tone);
  }

  // `state` has `selected`, `colouring`, `slabs`, `inStorey(member)`, `matches(member)` and the selected one's `bars`.
  show(state) {
    this.state = state;
    const { members, supports } = this.results;
    const paints = members.map((member) => this.paintOf(member));
    const [low, high] = this.heights(members.filter(state.inStorey));
    const whole = members.every(state.inStorey);
    for (let owner = members.length; owner < members.length + supports; owner++) {
      const level = this.geometry.elements.get(owner).high[2];
      const onStorey = whole || (level > low + STOREY_REACH && level < high + STOREY_REACH);
      const shown = state.slabs && !state.bars && onStorey;
      paints.push([...this.colour("support"), shown ? Look.GHOST : Look.HIDDEN]);
    }
    this.looks = paints.map((paint) => paint[3]);
    this.painter.paint(this.building, paints);
    this.showBars(state.bars);
    this.redraw();
  }

  paintOf(member) {
    const { selected, colouring, slabs, inStorey, matches, bars } = this.state;
    const colour = this.colour(colouring.tone(member));
    const solid = [...colour, member.estimated ? Look.HATCHED : Look.SOLID];
    if (member === selected) return bars ? [...colour, Look.GHOST] : solid;
    // A slab would hide the storey under it, so only one that fails is solid.
    const sheer = member.kind === "slab" && member.status !== "fail";
    if (!inStorey(member) || (sheer && !slabs)) return [...colour, Look.HIDDEN];
    if (bars || !matches(member)) return [...this.colour("support"), Look.FAINT];
    return sheer ? [...colour, Look.GHOST] : solid;
  }

  heights(members) {
    const elements = present(members.map((member) => this.geometry.elements.get(member.index)));
    const wider = ([least, most], { low, high }) => [Math.min(least, low[2]), Math.max(most, high[2])];
    return elements.reduce(wider, [Infinity, -Infinity]);
  }

  showBars(geometry) {
    if (this.bars?.geometry === geometry) return;
    if (this.bars) this.painter.release(this.bars);
    this.bars = geometry && this.painter.upload(geometry);
    if (!this.bars) return;
    this.painter.paint(this.bars, ["main-bar", "link"].map((tone) => [...this.colour(tone), Look.SOLID]));
  }

  get selectedElement() {
    return this.geometry.elements.get(this.state.selected?.index);
  }

  fit() {
    const shown = [...this.geometry.elements.values()].filter(({ owner }) => this.looks[owner] !== Look.HIDDEN);
    const away = shown.map((element) => norm(middleOf(element)) + norm(sub(element.high, element.low)) / 2);
    const limit = STRAY * Float64Array.from(away).sort()[Math.floor(0.9 * (away.length - 1))];
    this.camera.fit(shown.filter((_, index) => away[index] <= limit).flatMap(cornersOf), 1.18);
    this.untouched = true;
    this.redraw();
  }

  zoomToSelected() {
    if (!this.selectedElement) return;
    this.camera.fit(this.geometry.points(this.selectedElement), this.bars ? 1.25 : 2);
    this.moved();
  }

  moved() {
    this.untouched = false;
    this.hover(null);
    this.redraw();
  }

  resized() {
    if (this.untouched) this.fit();
    else this.redraw();
  }

  hit(x, y) {
    const { members } = this.results;
    const cast = (wanted) => this.geometry.hit(this.camera.eye, this.camera.ray(x, y), wanted);
    return (
      cast((owner) => owner === this.state.selected?.index) ??
      cast((owner) => this.looks[owner] >= Look.SOLID) ??
      cast((owner) => owner < members.length && this.looks[owner] === Look.GHOST)
    );
  }

  memberAt(x, y) {
    return this.results.members[this.hit(x, y)?.owner] ?? null;
  }

  hover(member, x, y) {
    this.canvas.classList.toggle("pointing", Boolean(member));
    this.label(byId("tip"), member === this.state.selected ? null : member, [x, y]);
  }

  label(element, member, place) {
    const [x, y] = place ?? [];
    element.hidden = !(member && x >= 0 && y >= 0 && x <= this.canvas.clientWidth && y <= this.canvas.clientHeight);
    if (element.hidden) return;
    // A ratio under 1 alone would read as a pass.
    const plain = member.status === "pass" || member.utilisation > 1;
    const words = present([ratioText(member.utilisation), !plain && member.verdict]).join(" ");
    element.replaceChildren(el("b", member.label), ` ${words}`);
    element.style.left = `${(100 * x) / this.canvas.clientWidth}%`;
    element.style.top = `${(100 * y) / this.canvas.clientHeight}%`;
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.canvas.clientWidth) this.draw();
    });
  }

  draw() {
    const { painter, building, selectedElement: element } = this;
    const [solid, ghost, faint] = [[Look.SOLID, Look.HATCHED], [Look.GHOST, Look.GHOST], [Look.FAINT, Look.FAINT]];
    // The lines of a large building would add up to black.
    const ink = clamp(40 / Math.sqrt(this.results.members.length), 0.35, 1);
    painter.begin(this.camera, this.colour("background"));
    painter.draw(building, "triangles", { looks: solid });
    if (this.bars) painter.draw(this.bars, "triangles", {});
    painter.draw(building, "edges", { looks: solid, shade: 0.4, opacity: 0.6 * ink });
    painter.draw(building, "edges", { looks: faint, shade: 0.7, opacity: (this.bars ? 0.1 : 0.22) * ink });
    painter.draw(building, "triangles", { looks: ghost, opacity: 0.07 });
    painter.draw(building, "edges", { looks: ghost, shade: 0.7, opacity: 0.25 * ink });
    if (element) this.drawSelected(element);
    const top = element && [...middleOf(element).slice(0, 2), element.high[2]];
    this.label(byId("pin"), this.state.selected, top && this.camera.project(top));
    this.canvas.dataset.drawn = "";
  }

  // Outlined in front of everything, and pale where something hides it.
  drawSelected(element) {
    const draw = (key, options) => this.painter.draw(this.building, key, { element, ...options });
    if (!this.bars) {
      for (const shift of OUTLINE) draw("triangles", { onTop: true, shade: 0, shift });
      draw("triangles", { onTop: true, shade: 0.99, wash: 0.6 });
      draw("triangles", {});
    }
    draw("edges", { shade: 0.3, opacity: 0.7 });
  }
}
