// A study's page. An infinite figure arrives as a string, so charts leave it out and the table shows it.
"use strict";

const { cells } = data;
const keys = Object.keys(cells[0].keys);
const varied = keys.filter(key => cells.some(cell => cell.keys[key] !== cells[0].keys[key]));
const describe = (cell, shown) => shown.map(key => `${key} ${cell.keys[key]}`).join(", ");
const finite = name => cell => Number.isFinite(cell[name]) ? cell[name] : undefined;
const total = name => d3.sum(cells, cell => cell[name]);
const loss = value => Number.isFinite(value) && value < 1e4 ? value.toFixed(3) : number(value);
const measured = cells.filter(cell => cell.mean !== null);
const tipOf = cell => [
  `Cell ${cell.number}: ${describe(cell, varied) || "the only one"}`,
  `Mean ${loss(cell.mean)}${cell.low === null ? "" : ` (${loss(cell.low)} to ${loss(cell.high)})`}`,
  `Median ${loss(cell.median)}, largest ${loss(cell.largest)}`,
].join("\n");

const fixes = (key, other) => [...d3.group(cells, cell => cell.keys[key]).values()]
  .every(group => group.every(cell => cell.keys[other] === group[0].keys[other]));

// Cells that differ in this key form a line. Keys that move along with it do not part lines.
function seriesAlong(key) {
  const others = varied.filter(other => !fixes(key, other) && !fixes(other, key));
  return cell => describe(cell, others);
}

function keyCard(key) {
  const isNumeric = cells.every(cell => Number.isFinite(Number(cell.keys[key] || NaN)));
  const x = cell => isNumeric ? Number(cell.keys[key]) : cell.keys[key];
  const series = seriesAlong(key);
  const names = [...new Set(measured.map(series))];
  const points = isNumeric ? d3.sort(measured, x) : measured;
  const ticks = [...new Set(points.map(x))];
  const [isSingle, isCrowded] = [names.length === 1, names.length > COLOURS.length];
  const colour = isSingle || isCrowded ? COLOURS[0] : series;
  const shape = isSingle || isCrowded ? "circle" : series;
  const explanation = isSingle
    ? "The mean with its 95% interval (solid), and the largest (dashed)."
    : "The mean with its 95% interval, for each setting of the other keys.";
  return card(`Loss against ${key}`, explanation, chart({
    // An odd chart out has a row to itself.
    width: varied.length % 2 === 1 && key === varied.at(-1) ? Math.max(600, main.clientWidth - 90) : 600,
    height: 300,
    marginTop: 26,
    x: {
      label: key, inset: 24,
      ...isNumeric ? { ticks: ticks.length <= 12 ? ticks : 8, tickFormat: value => number(value) } : { type: "point" },
    },
    y: { label: "Loss", grid: true, nice: true },
    color: { domain: names, range: COLOURS },
    symbol: { domain: names, range: SHAPES, legend: !isSingle && !isCrowded },
    marks: [
      Plot.ruleY([1], { stroke: GREY }),
      isSingle && Plot.line(points, { x, y: finite("largest"), stroke: COLOURS[1], strokeDasharray: "5 4" }),
      isSingle && Plot.dot(points, { x, y: finite("largest"), stroke: COLOURS[1], fill: "white" }),
      ...[...d3.group(points, series).values()].flatMap((line, index) => {
        // Lines are set a little apart, so that their intervals do not hide each other.
        const at = { x, dx: isCrowded ? 0 : 6 * (index - (names.length - 1) / 2) };
        return [
          isNumeric && Plot.line(line, { ...at, y: "mean", stroke: colour, strokeOpacity: isCrowded ? 0.3 : 0.8 }),
          Plot.ruleX(line, { ...at, y1: "low", y2: "high", stroke: colour, strokeWidth: 1.5 }),
          Plot.dot(line, { ...at, y: "mean", fill: colour, symbol: shape, r: 4 }),
        ];
      }),
      Plot.tip(points, Plot.pointer({ x, y: "mean", title: tipOf, lineWidth: 40 })),
    ].filter(Boolean),
  }));
}

// A chart with a row for each cell.
function byCell(label, marks) {
  const MOST_ROWS = 120, LETTER_WIDTH = 6.8;
  const rows = measured.slice(0, MOST_ROWS);
  const name = cell => describe(cell, varied) || `cell ${cell.number}`;
  return [element("div", { className: "scroll" }, chart({
    height: 60 + 24 * Math.max(rows.length, 3),
    marginLeft: Math.min(290, 16 + LETTER_WIDTH * d3.max(rows, cell => name(cell).length)),
    x: { label, grid: true, nice: true, ticks: 6 },
    y: { type: "band", domain: rows.map(cell => cell.number), tickFormat: at => name(cells[at - 1]), label: null,
      tickSize: 0, padding: 0.4 },
    marks: [Plot.ruleX([1], { stroke: GREY }), ...marks(rows, { y: "number" })],
  })), rows.length < measured.length && note(`These are the first ${MOST_ROWS} cells; the table has all.`)];
}

const distributionCard = () => card(
  "Distribution of the loss",
  "Box: quartiles and median. Line: smallest to 95th percentile. Ring: largest.",
  ...byCell("Loss", (rows, row) => [
    Plot.ruleY(rows, { ...row, x1: finite("smallest"), x2: finite("percentile95"), stroke: COLOURS[0] }),
    Plot.barX(
      rows, { ...row, x1: finite("lowerQuartile"), x2: finite("upperQuartile"), fill: "#bcd9ec", stroke: COLOURS[0] }),
    Plot.tickX(rows, { ...row, x: finite("median"), stroke: COLOURS[0], strokeWidth: 2.5 }),
    Plot.dot(rows, { ...row, x: finite("largest"), stroke: COLOURS[1] }),
    Plot.tip(rows, Plot.pointerY({ ...row, x: finite("median"), title: tipOf, lineWidth: 40 })),
  ]));

const causesCard = () => card(
  "Where the loss comes from",
  [swatch(0), "Lack of coordination, and ", swatch(1), "lack of pooling. An instance's loss is their product."],
  ...byCell("Mean factor", (rows, row) => [
    Plot.ruleY(rows, { ...row, x1: finite("coordination"), x2: finite("pooling"), stroke: GREY }),
    ...["coordination", "pooling"].map((cause, index) =>
      Plot.dot(rows, { ...row, x: finite(cause), fill: colourOf(index), symbol: shapeOf(index), r: 4.5 })),
  ]));

function tableCard() {
  const part = (some, all) => some === all ? number(all) : `${number(some)} of ${number(all)}`;
  const ifAny = (title, name) => total(name) > 0 ? [[title, cell => number(cell[name])]] : [];
  const estimate = one => one ? loss(one.mean) + (one.low === null ? "" : ` ± ${loss(one.high - one.mean)}`) : "–";
  const finiteOnly = total("infinite") > 0 ? " Means and intervals are over the finite losses." : "";
  return card("Cells", `Rounds, certified and escalated are of runs.${finiteOnly}`, table(cells, [
    ["Cell", cell => `${cell.number}`],
    ...varied.map(key => [key, cell => cell.keys[key], true]),
    ["Measured", cell => part(cell.measured, cell.instances)],
    ["Mean loss", cell => loss(cell.mean)],
    ["95% interval", cell => cell.low === null ? "–" : `${loss(cell.low)} to ${loss(cell.high)}`],
    ...[["Median", "median"], ["95th", "percentile95"], ["Largest", "largest"]]
      .map(([title, name]) => [title, cell => loss(cell[name])]),
    ["Its instance", cell => number(cell.largestInstance)],
    ...[["Loss less cell 1's", "difference"], ["Recovered", "recovered"]]
      .filter(([, name]) => cells.some(cell => cell[name])).map(([title, name]) =>
        [title, cell => estimate(cell[name])]),
    ...[["Coordination", "coordination"], ["Pooling", "pooling"]].map(([title, name]) =>
      [title, cell => loss(cell[name])]),
    ["Rounds", cell => number(cell.rounds, 3)],
    ["Certified", cell => part(cell.certified, cell.starts)],
    ["Escalated", cell => number(cell.escalated)],
    ...ifAny("Infinite", "infinite"), ...ifAny("No equilibrium", "noEquilibrium"), ...ifAny("Unsettled", "unsettled"),
  ]));
}

const meaning = data.exact
  ? "A loss is the pooled planner's welfare over that of the worst equilibrium, which is proved."
  : `A loss is the pooled planner's welfare over that of the worst equilibrium in ${count(data.starts, "run")}, `
    + (data.gap ? `each within ${number(100 * data.gap, 3)}%.` : "so it is a lower bound.");
const worst = d3.greatest(cells.filter(cell => cell.largest !== null), cell => Number(cell.largest));
const [lowestMean, highestMean] = d3.extent(measured, cell => cell.mean).map(mean => number(mean, 3));
main.replaceChildren(
  heading([
    `A study of ${data.interdiction} ${data.generator === "game" ? "" : `${data.generator} `}games`,
    describe(cells[0], keys.filter(key => !varied.includes(key) && cells[0].keys[key])),
    `method ${data.method}`, `seed ${data.seed}`,
  ].filter(Boolean),
  data.done < data.total ? `The study is ${data.state}, so these figures will change. ${meaning}` : meaning),
  element("div", { className: "tiles" },
    tile("Instances", data.done < data.total ? `${number(data.done)} of ${number(data.total)}` : number(data.total)),
    tile(cells.length > 1 ? "Mean loss, over the cells" : "Mean loss",
      lowestMean === highestMean ? lowestMean : `${lowestMean} to ${highestMean}`),
    worst && tile(`Largest loss: cell ${worst.number}, instance ${worst.largestInstance}`, number(worst.largest, 3)),
    tile("Runs certified", `${number(total("certified"))} of ${number(total("starts"))}`),
    total("unsettled") > 0 && tile("Instances unsettled", number(total("unsettled")))),
  element(
    "div", { className: "cards" }, measured.length > 0 && [distributionCard(), causesCard(), ...varied.map(keyCard)]),
  tableCard());
