// A camera that circles a target with Z up, and the mouse, touch and keys that move it.

// The tangent of half the vertical field of view.
const LENS = 0.27;
const CLICK_PX = 5;

class Camera {
  constructor(canvas) {
    Object.assign(this, { canvas, target: [0, 0, 0], distance: 50, yaw: 0, pitch: 0 });
  }

  get aspect() {
    return this.canvas.clientWidth / this.canvas.clientHeight || 1;
  }

  // Right, up, and towards the eye.
  get axes() {
    const level = Math.cos(this.pitch);
    const back = [level * Math.cos(this.yaw), level * Math.sin(this.yaw), Math.sin(this.pitch)];
    const right = [-Math.sin(this.yaw), Math.cos(this.yaw), 0];
    return [right, cross(back, right), back];
  }

  get eye() {
    return add(this.target, scaled(this.axes[2], this.distance));
  }

  // Where a point is on the canvas, in pixels. Null behind the eye.
  project(point) {
    const [x, y, z] = this.axes.map((axis) => dot(axis, sub(point, this.eye)));
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = height / (2 * LENS * -z);
    return z < 0 ? [width / 2 + x * scale, height / 2 - y * scale] : null;
  }

  ray(x, y) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const scale = (2 * LENS) / height;
    return unit(inFrame([[0, 0, 0], ...this.axes], [(x - width / 2) * scale, (height / 2 - y) * scale, -1]));
  }

  // As close as shows all the points, with the same room on opposite sides.
  fit(points, margin) {
    if (!points.length) return;
    const axes = this.axes;
    const seen = points.map((point) => axes.map((axis) => dot(axis, point)));
    const most = (value) => seen.reduce((found, point) => Math.max(found, value(point)), -Infinity);
    const [across, upward] = [(LENS * this.aspect) / margin, LENS / margin].map((slope, axis) => {
      const [ahead, behind] = [1, -1].map((sign) => most((point) => sign * point[axis] + slope * point[2]));
      return { middle: (ahead - behind) / 2, back: (ahead + behind) / (2 * slope) };
    });
    const depth = (most((point) => point[2]) - most((point) => -point[2])) / 2;
    this.distance = Math.max(across.back - depth, upward.back - depth, 0.5);
    this.target = inFrame([[0, 0, 0], ...axes], [across.middle, upward.middle, depth]);
  }

  orbit(dx, dy) {
    this.yaw -= dx * 0.007;
    this.pitch = clamp(this.pitch + dy * 0.007, -Math.PI / 2, Math.PI / 2);
  }

  pan(dx, dy) {
    const scale = (2 * LENS * this.distance) / this.canvas.clientHeight;
    this.target = inFrame([this.target, ...this.axes], [-dx * scale, dy * scale, 0]);
  }

  // What is at the pixel (x, y) stays there. `reach` is how far away that is, if anything is.
  zoom(factor, x, y, reach) {
    const [ray, back, eye] = [this.ray(x, y), this.axes[2], this.eye];
    const slant = -dot(ray, back);
    const depth = reach ? reach * slant : this.distance;
    this.distance = clamp(depth * factor, 0.2, 1e5);
    this.target = sub(add(eye, scaled(ray, (depth - this.distance) / slant)), scaled(back, this.distance));
  }
}

// `on` has `move()`, `click(x, y)`, `doubleClick()`, `hover(x, y)`, `leave()` and `reach(x, y)`.
function steer(camera, on) {
  const { canvas } = camera;
  const pointers = new Map();
  const listen = (type, listener) => canvas.addEventListener(type, listener, { passive: false });
  let travel = 0;

  listen("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travel = pointers.size > 1 || event.button ? Infinity : 0;
  });
  listen("pointermove", (event) => {
    const [before, now] = [pointers.get(event.pointerId), [event.offsetX, event.offsetY]];
    if (!before) return on.hover(...now);
    pointers.set(event.pointerId, now);
    const [dx, dy] = [now[0] - before[0], now[1] - before[1]];
    const other = [...pointers.values()].find((pointer) => pointer !== now);
    travel += Math.hypot(dx, dy);
    if (other) {
      const gap = ([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1;
      camera.pan(dx / 2, dy / 2);
      camera.zoom(gap(before) / gap(now), (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
    } else if (event.shiftKey || event.buttons > 1) camera.pan(dx, dy);
    else camera.orbit(dx, dy);
    on.move();
  });
  listen("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travel < CLICK_PX) on.click(event.offsetX, event.offsetY);
  });
  listen("pointercancel", (event) => pointers.delete(event.pointerId));
  listen("pointerleave", on.leave);
  listen("dblclick", on.doubleClick);
  listen("contextmenu", (event) => event.preventDefault());
  listen("wheel", (event) => {
    event.preventDefault();
    const [x, y, pixels] = [event.offsetX, event.offsetY, event.deltaY * (event.deltaMode ? 30 : 1)];
    camera.zoom(Math.exp(clamp(pixels, -200, 200) * 0.0015), x, y, on.reach(x, y));
    on.move();
  });
  listen("keydown", (event) => {
    const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    const factor = { "+": 0.8, "=": 0.8, "-": 1.25 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(step || factor)) return;
    if (factor) camera.zoom(factor, canvas.clientWidth / 2, canvas.clientHeight / 2);
    else if (event.shiftKey) camera.pan(...step);
    else camera.orbit(...step);
    event.preventDefault();
    on.move();
  });
}
