// What every report shares. Text from the data goes into the page only as text nodes.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");

// The palette of Okabe and Ito, which colour-blind readers can tell apart, with its yellow darkened for a white page.
// Seven shapes against eight colours give 56 agents a pair of their own, so colour never has to work alone.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222", "#9c8f00"];
const SHAPES = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"];
const GREY = "#b4bbc6";
const colourOf = index => COLOURS[index % COLOURS.length];
const shapeOf = index => SHAPES[index % SHAPES.length];
const capital = word => word.replace(/^./, first => first.toUpperCase());
const symbolOf = index => d3[`symbol${capital(shapeOf(index))}`];

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(Boolean));
  return node;
}

const note = text => element("span", { className: "note" }, text);

function number(value, digits = 4) {
  if (value === null || value === undefined) return "–";
  if (!Number.isFinite(Number(value))) return "∞";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e12)) return d3.format(`.${digits - 1}~e`)(value);
  return d3.format(size >= 10 ** (digits - 1) ? ",.0f" : `.${digits}~r`)(value);
}

// Differences below this share are rounding, or within a solver's tolerance.
const NEGLIGIBLE = 1e-5;

const withUnit = (length, digits) => number(length, digits) + (data.unit && length !== null ? ` ${data.unit}` : "");
const count = (amount, noun) => `${d3.format(",")(amount)} ${noun}${amount === 1 ? "" : "s"}`;

function swatch(index) {
  const svg = d3.create("svg").attr("class", "swatch").attr("viewBox", "-7 -7 14 14").attr("aria-hidden", true);
  svg.append("path").attr("d", d3.symbol(symbolOf(index), 80)()).attr("fill", colourOf(index));
  return svg.node();
}

function heading(facts, verdict) {
  return element("header", {},
    element("h1", {}, data.title),
    element("p", { className: "note" }, facts.filter(Boolean).join(" · ")),
    verdict && element("p", { className: "verdict" }, verdict));
}

function card(title, explanation, ...content) {
  return element("section", { className: "card" },
    element("h2", {}, title), element("p", { className: "note" }, explanation), ...content);
}

const tile = (label, figure) => element("div", { className: "card" }, note(label), element("b", {}, figure));

// Each column is [title, cell], with a third entry of true for words. Figures align to the right.
function table(rows, columns) {
  const row = (tag, content) => element("tr", {}, columns.map(
    column => {
      const cell = element(tag, { className: column[2] ? "" : "figure" }, content(column));
      cell.dataset.title = column[0];
      return cell;
    }));
  return element("div", { className: "scroll", tabIndex: 0 }, element("table", {},
    element("thead", {}, row("th", ([title]) => title)),
    element("tbody", {}, rows.map((item, index) => row("td", ([, cell]) => cell(item, index))))));
}

// A row of buttons of which one is pressed, or a menu where there are too many for a row.
function choice(label, options, onChoose, first = 0) {
  const MOST_BUTTONS = 5;
  const buttons = options.map((option, index) => element("button", {
    ariaPressed: index === first,
    onclick() {
      buttons.forEach(button => { button.ariaPressed = button === this; });
      onChoose(index);
    },
  }, option));
  const menu = element("select", { ariaLabel: label, onchange: () => onChoose(menu.selectedIndex) },
    options.map(option => element("option", {}, option)));
  return element("div", { className: "choice" }, note(label), options.length > MOST_BUTTONS ? menu : buttons);
}

// On a phone a chart is drawn narrow, since a wide one would shrink with its text.
const chart = options => Plot.plot(
  { className: "chart", width: Math.min(600, Math.max(320, innerWidth - 54)), height: 240, marginBottom: 38,
    ...options });
