// Building the page. A string is always added as text, never as markup.

const SVG = "http://www.w3.org/2000/svg";
const SUBSCRIPT = /_([\p{L}0-9]+(?:[,.][\p{L}0-9]+)*)/u;
const TEXT_DIGITS = 4;

// Each English label with its translation. Filled when the data has been read.
const translations = new Map();

function t(template, fields = {}) {
  const text = translations.get(template) ?? template;
  return text.replace(/\{(\w+)\}/g, (slot, key) => (Object.hasOwn(fields, key) ? fields[key] : slot));
}

const byId = (id) => document.getElementById(id);
const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function filled(element, classes, children) {
  const named = classes.filter(Boolean).join(" ");
  if (named) element.setAttribute("class", named);
  for (const child of present(children)) {
    if (child.constructor !== Object) element.append(child);
    else for (const [key, value] of Object.entries(child)) element.setAttribute(key, value);
  }
  return element;
}

// `el("td.number", {title: "..."}, "text")`: a plain object holds attributes, and empty children are left out.
function el(name, ...children) {
  const [tag, ...classes] = name.split(".");
  return filled(document.createElement(tag), classes, children);
}

function svg(name, ...children) {
  const [tag, ...classes] = name.split(".");
  return filled(document.createElementNS(SVG, tag), classes, children);
}

// A column is its title, or its title and the class of its cells.
function tableOf(columns, rows) {
  const heads = columns.map((column) => (Array.isArray(column) ? column : [column, ""]));
  const row = (name, cells) => el("tr", cells.map((cell, index) => el(`${name}.${heads[index][1]}`, cell)));
  const head = el("thead", row("th", heads.map(([title]) => title)));
  return el("div.wide", el("table", head, el("tbody", rows.map((cells) => row("td", cells)))));
}

const note = (...children) => present(children).length > 0 && el("small", children);
const bullets = (items) => el("ul", items.map((item) => el("li", item)));
const dotted = (...parts) => present(parts).flatMap((part, index) => (index ? [" · ", part] : [part]));
const sentenceCase = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const spoken = (code) => code.replaceAll("_", " ");

// `V_Rd,s` with its subscript set low.
function maths(text) {
  return text.split(SUBSCRIPT).map((piece, index) => (index % 2 ? el("sub", piece) : piece));
}

function valueText(value, digits = TEXT_DIGITS) {
  if (typeof value === "boolean") return value ? t("yes") : t("no");
  if (typeof value !== "number") return value ?? "";
  const rounded = Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return (Math.abs(rounded) >= 1e9 ? rounded.toExponential(digits - 1) : String(rounded)).replace(/^-/, "−");
}

// No rounding may carry a ratio across 1.
function ratioText(value) {
  return value === null ? "" : (value > 1 ? Math.max(value, 1.01) : value).toFixed(2);
}

// With all digits where a demand above its resistance would read as equal to it.
function pairText({ demand, resistance }) {
  const hidden = Math.abs(demand) > resistance && valueText(Math.abs(demand)) === valueText(resistance);
  return [demand, resistance].map((side) => valueText(side, hidden ? 12 : TEXT_DIGITS));
}

// The ratio beside a bar that is full at 1.
function gauge(value, tone, estimated) {
  if (value === null) return null;
  const fill = el(`i.swatch.${tone}.${estimated ? "hatched" : ""}`);
  fill.style.width = `${Math.min(value, 1) * 100}%`;
  return el("span.gauge", el(value > 1 ? "b.fail" : "span", ratioText(value)), el("span.track", fill));
}
