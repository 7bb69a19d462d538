// Drawing with WebGL 2. A texture holds the colour and the look of each element, so a filter uploads no geometry.

const Look = { HIDDEN: 0, FAINT: 1, GHOST: 2, SOLID: 3, HATCHED: 4 };
const PALETTE_WIDTH = 1024;

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec4 vertex;
uniform highp sampler2D palette;
uniform mat3 axes;
uniform vec3 eye, lens;
uniform vec2 looks, shift;
uniform float lift;
out vec3 seen;
flat out vec4 paint;
void main() {
  int owner = int(vertex.w);
  paint = texelFetch(palette, ivec2(owner % ${PALETTE_WIDTH}, owner / ${PALETTE_WIDTH}), 0);
  paint.a = round(paint.a * 255.0);
  // An edge is lifted towards the eye, off its faces.
  seen = (vertex.xyz - eye) * axes * (1.0 - lift);
  // There is no far plane. lens.z is the near one.
  gl_Position = vec4(seen.xy * lens.xy - shift * seen.z, -seen.z - 2.0 * lens.z, -seen.z);
  if (paint.a < looks.x || paint.a > looks.y) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform float pixel, opacity, shade, wash;
in vec3 seen;
flat in vec4 paint;
out vec4 colour;
void main() {
  vec3 tone = paint.rgb * shade;
  if (shade == 1.0) {
    vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
    tone *= 0.90 + 0.16 * dot(normal, normalize(vec3(-0.45, 0.8, 0.4)));
    bool stripe = mod((gl_FragCoord.x - gl_FragCoord.y) / pixel, 7.0) < 1.5;
    if (paint.a == ${Look.HATCHED}.0 && stripe) tone = mix(tone, vec3(1.0), 0.4);
  }
  colour = vec4(mix(tone, vec3(1.0), wash), opacity);
}`;

class Painter {
  // Null where the browser has no WebGL 2.
  static of(canvas) {
    const gl = canvas.getContext("webgl2", { alpha: false });
    return gl && new Painter(gl);
  }

  constructor(gl) {
    const program = gl.createProgram();
    for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    const names = ["axes", "eye", "lens", "looks", "shift", "lift", "pixel", "opacity", "shade", "wash"];
    this.uniforms = Object.fromEntries(names.map((name) => [name, gl.getUniformLocation(program, name)]));
    this.gl = gl;
    gl.enableVertexAttribArray(0);
    for (const feature of [gl.DEPTH_TEST, gl.BLEND]) gl.enable(feature);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  }

  upload(geometry) {
    const { gl } = this;
    const layer = { geometry, palette: gl.createTexture() };
    for (const key of ["vertices", "triangles", "edges"]) {
      const target = key === "vertices" ? gl.ARRAY_BUFFER : gl.ELEMENT_ARRAY_BUFFER;
      gl.bindBuffer(target, (layer[key] = gl.createBuffer()));
      gl.bufferData(target, geometry[key], gl.STATIC_DRAW);
    }
    return layer;
  }

  release(layer) {
    for (const key of ["vertices", "triangles", "edges"]) this.gl.deleteBuffer(layer[key]);
    this.gl.deleteTexture(layer.palette);
  }

  // For each owner: red, green, blue and its look.
  paint(layer, paints) {
    const { gl } = this;
    const rows = Math.ceil(paints.length / PALETTE_WIDTH) || 1;
    const texels = new Uint8Array(4 * PALETTE_WIDTH * rows);
    paints.forEach((paint, owner) => texels.set(paint, 4 * owner));
    layer.looks = new Set(paints.map((paint) => paint[3]));
    gl.bindTexture(gl.TEXTURE_2D, layer.palette);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, PALETTE_WIDTH, rows, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
  }

  begin(camera, background) {
    const { gl, uniforms } = this;
    const { canvas } = gl;
    const pixel = Math.min(devicePixelRatio, 2);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * pixel));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.depthMask(true);
    gl.clearColor(...background.map((part) => part / 255), 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniforms.axes, false, camera.axes.flat());
    gl.uniform3fv(uniforms.eye, camera.eye);
    gl.uniform3f(uniforms.lens, 1 / (LENS * camera.aspect), 1 / LENS, camera.distance / 50);
    gl.uniform1f(uniforms.pixel, pixel);
  }

  // The `triangles` or `edges` of one element, or of all whose look is within `looks`. `shift` is in pixels.
  draw(layer, key, { looks = [0, 255], element, opacity = 1, shade = 1, wash = 0, shift = [0, 0], onTop }) {
    const { gl, uniforms } = this;
    if (![...layer.looks].some((look) => look >= looks[0] && look <= looks[1])) return;
    const [start, end] = element?.[key] ?? [0, layer.geometry[key].length];
    gl.bindBuffer(gl.ARRAY_BUFFER, layer.vertices);
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, layer[key]);
    gl.bindTexture(gl.TEXTURE_2D, layer.palette);
    gl.uniform2fv(uniforms.looks, looks);
    gl.uniform2f(uniforms.shift, (2 * shift[0]) / gl.canvas.clientWidth, (2 * shift[1]) / gl.canvas.clientHeight);
    gl.uniform1f(uniforms.lift, key === "edges" ? 0.001 : 0);
    gl.uniform1f(uniforms.opacity, opacity);
    gl.uniform1f(uniforms.shade, shade);
    gl.uniform1f(uniforms.wash, wash);
    gl.depthFunc(onTop ? gl.ALWAYS : gl.LEQUAL);
    gl.depthMask(opacity === 1 && !onTop);
    gl.drawElements(key === "edges" ? gl.LINES : gl.TRIANGLES, end - start, gl.UNSIGNED_INT, 4 * start);
  }
}
