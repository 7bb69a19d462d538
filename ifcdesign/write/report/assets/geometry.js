// The building and the bars as arrays for drawing, in metres from the middle of the building.

const CREASE = Math.cos((25 * Math.PI) / 180);
// An owner, a shape, then an origin and three axes.
const PLACEMENT = 14;
const TUBE_SIDES = 8;
const BEND_STEPS = 4;

const add = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const sub = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const scaled = (a, k) => [a[0] * k, a[1] * k, a[2] * k];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const norm = (a) => Math.sqrt(dot(a, a));
const unit = (a) => scaled(a, 1 / (norm(a) || 1));
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const pointAt = (array, start) => [array[start], array[start + 1], array[start + 2]];

// Equal corners made one, and the edges where the surface folds or ends.
function welded(vertices, indices) {
  const known = new Map();
  const points = [];
  const renamed = [];
  for (let start = 0; start < vertices.length; start += 3) {
    const point = pointAt(vertices, start);
    const key = `${Math.round(point[0] * 1e4)} ${Math.round(point[1] * 1e4)} ${Math.round(point[2] * 1e4)}`;
    if (!known.has(key)) known.set(key, points.push(point) - 1);
    renamed.push(known.get(key));
  }
  const triangles = indices.map((index) => renamed[index]);
  const sides = new Map();
  for (let start = 0; start < triangles.length; start += 3) {
    const corners = pointAt(triangles, start);
    const [a, b, c] = corners.map((corner) => points[corner]);
    const normal = unit(cross(sub(b, a), sub(c, a)));
    if (!norm(normal)) continue;
    corners.forEach((from, index) => {
      const to = corners[(index + 1) % 3];
      const key = Math.min(from, to) * points.length + Math.max(from, to);
      if (sides.has(key) && Math.abs(dot(sides.get(key), normal)) > CREASE) sides.delete(key);
      else sides.set(key, normal);
    });
  }
  const edges = [...sides.keys()].flatMap((key) => [Math.floor(key / points.length), key % points.length]);
  return { points, triangles, edges };
}

function readShapes(buffer) {
  let offset = 0;
  const take = (Type, count) => new Type(buffer, (offset += 4 * count) - 4 * count, count);
  const [shapeCount, placementCount] = take(Uint32Array, 2);
  const placements = take(Float32Array, PLACEMENT * placementCount);
  const shapes = Array.from({ length: shapeCount }, () => {
    const [vertexCount, triangleCount] = take(Uint32Array, 2);
    return welded(take(Float32Array, 3 * vertexCount), take(Uint32Array, 3 * triangleCount));
  });
  return Array.from({ length: placementCount }, (_, index) => {
    const row = placements.subarray(PLACEMENT * index);
    return { owner: row[0], shape: shapes[row[1]], frame: [2, 5, 8, 11].map((start) => pointAt(row, start)) };
  });
}

function inFrame([origin, x, y, z], [a, b, c]) {
  return [
    origin[0] + a * x[0] + b * y[0] + c * z[0],
    origin[1] + a * x[1] + b * y[1] + c * z[1],
    origin[2] + a * x[2] + b * y[2] + c * z[2],
  ];
}

// One set of arrays for all placements, which come in the order of their owners. A vertex ends with its owner.
class Geometry {
  constructor(placements) {
    const total = (key) => placements.reduce((sum, { shape }) => sum + shape[key].length, 0);
    this.vertices = new Float32Array(4 * total("points"));
    this.triangles = new Uint32Array(total("triangles"));
    this.edges = new Uint32Array(total("edges"));
    this.elements = new Map();
    const next = { vertex: 0, triangles: 0, edges: 0 };
    for (const placement of placements) this.place(placement, next);
  }

  place({ owner, shape, frame }, next) {
    if (!this.elements.has(owner)) {
      const [low, high] = [Infinity, -Infinity].map((bound) => [bound, bound, bound]);
      this.elements.set(owner, { owner, low, high, triangles: [next.triangles, 0], edges: [next.edges, 0] });
    }
    const element = this.elements.get(owner);
    for (const key of ["triangles", "edges"]) {
      const [from, to, start] = [shape[key], this[key], next[key]];
      for (let index = 0; index < from.length; index++) to[start + index] = from[index] + next.vertex;
      element[key][1] = next[key] += from.length;
    }
    for (const local of shape.points) {
      const point = inFrame(frame, local);
      for (let axis = 0; axis < 3; axis++) {
        this.vertices[4 * next.vertex + axis] = point[axis];
        element.low[axis] = Math.min(element.low[axis], point[axis]);
        element.high[axis] = Math.max(element.high[axis], point[axis]);
      }
      this.vertices[4 * next.vertex++ + 3] = owner;
    }
  }

  // The nearest element along a ray, of those whose owner is `wanted`, and how far away it is.
  hit(origin, direction, wanted) {
    let nearest = null;
    for (const element of this.elements.values()) {
      if (!wanted(element.owner) || !crossesBox(origin, direction, element)) continue;
      for (let start = element.triangles[0]; start < element.triangles[1]; start += 3) {
        const corners = pointAt(this.triangles, start).map((index) => pointAt(this.vertices, 4 * index));
        const distance = distanceToTriangle(origin, direction, corners);
        if (distance < (nearest?.distance ?? Infinity)) nearest = { owner: element.owner, distance };
      }
    }
    return nearest;
  }

  points({ triangles: [start, end] }) {
    return [...new Set(this.triangles.subarray(start, end))].map((index) => pointAt(this.vertices, 4 * index));
  }
}

const middleOf = ({ low, high }) => scaled(add(low, high), 0.5);

function cornersOf({ low, high }) {
  return Array.from({ length: 8 }, (_, bits) => low.map((least, axis) => ((bits >> axis) & 1 ? high[axis] : least)));
}

function crossesBox(origin, direction, { low, high }) {
  let [enter, leave] = [0, Infinity];
  for (let axis = 0; axis < 3; axis++) {
    const one = (low[axis] - origin[axis]) / direction[axis];
    const other = (high[axis] - origin[axis]) / direction[axis];
    enter = Math.max(enter, Math.min(one, other));
    leave = Math.min(leave, Math.max(one, other));
  }
  return !(enter > leave);
}

function distanceToTriangle(origin, direction, [a, b, c]) {
  const [ab, ac, from] = [sub(b, a), sub(c, a), sub(origin, a)];
  const [p, q] = [cross(direction, ac), cross(from, ab)];
  const size = dot(ab, p);
  const [u, v, distance] = [dot(from, p) / size, dot(direction, q) / size, dot(ac, q) / size];
  return u >= 0 && v >= 0 && u + v <= 1 && distance > 0 ? distance : Infinity;
}

// The axis of a bar, with each corner rounded to about `radius`.
function bentAxis(corners, radius) {
  const bends = corners.slice(1, -1).flatMap((corner, index) => {
    const [back, on] = [unit(sub(corners[index], corner)), unit(sub(corners[index + 2], corner))];
    const reach = radius / Math.tan(Math.acos(clamp(dot(back, on), -1, 0.99)) / 2);
    return Array.from({ length: BEND_STEPS + 1 }, (_, step) => {
      const share = step / BEND_STEPS;
      return add(corner, add(scaled(back, reach * (1 - share) ** 2), scaled(on, reach * share ** 2)));
    });
  });
  return [corners[0], ...bends, corners.at(-1)];
}

function tube(axis, diameter) {
  let across = [0.267, 0.535, 0.802];
  const points = axis.flatMap((point, index) => {
    const along = unit(add(unit(sub(point, axis[index - 1] ?? point)), unit(sub(axis[index + 1] ?? point, point))));
    const side = unit(cross(along, across));
    across = cross(side, along);
    return Array.from({ length: TUBE_SIDES }, (_, step) => {
      const angle = (2 * Math.PI * step) / TUBE_SIDES;
      return add(point, scaled(add(scaled(side, Math.cos(angle)), scaled(across, Math.sin(angle))), diameter / 2));
    });
  });
  const triangles = points.slice(TUBE_SIDES).flatMap((_, a) => {
    const b = a - (a % TUBE_SIDES) + ((a + 1) % TUBE_SIDES);
    return [a, b, b + TUBE_SIDES, a, b + TUBE_SIDES, a + TUBE_SIDES];
  });
  return { points, triangles, edges: [] };
}

// The groups are in mm, in the axes of the member. Main bars get the owner 0, and the others 1.
function barGeometry(groups, [origin, ...axes]) {
  const inMetres = axes.map((axis) => scaled(axis, 0.001));
  const placements = groups.flatMap(([main, diameter, radius, corners, offsets]) => {
    const [owner, shape] = [main ? 0 : 1, tube(bentAxis(corners, radius), diameter)];
    return offsets.map((offset) => ({ owner, shape, frame: [inFrame([origin, ...inMetres], offset), ...inMetres] }));
  });
  return new Geometry(placements.sort((one, other) => one.owner - other.owner));
}
