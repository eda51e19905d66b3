// The page of a sweep: value against budget, and the sites by how often they are bought.
"use strict";

const OFTEN = d3.scaleLinear([0, 1], ["#fdd49e", "#b30000"]);
const places = data.places.map((place, index) => ({ ...place, ...data.sites[index] }));
const levels = d3.sort(data.levels, level => level.scale);
const shareOf = place => d3.format(".0%")(place.share);
const budgetAxis = { label: `${data.vary ? `The budget of ${data.vary}` : "Every budget"}, times`, inset: 10 };

function drawShares({ pen }) {
  for (const { arcs, node, share } of places.toReversed()) {
    if (node === null) pen.stroke(arcs.map(arc => map.line(arc)), OFTEN(share), 2 + 7 * share);
    else pen.mark(d3.symbolCircle, ...map.at(node), 50 + 300 * share, OFTEN(share), "white", 1.5);
  }
}

function describePlace(_, arc) {
  const place = places.find(one => one.arcs.includes(arc));
  return [...describeArc(arc), place && element("p", {}, `Bought in ${shareOf(place)} of the equilibria`)];
}

// Each series is a name and its figure at a level.
function linesCard(title, explanation, series) {
  const points = series.flatMap(([name, of]) => levels.map(level => ({ name, scale: level.scale, value: of(level) })));
  const [domain, at] = [series.map(([name]) => name), { x: "scale", y: "value" }];
  return card(title, explanation, chart({
    marginLeft: 64, x: budgetAxis, y: { label: null, grid: true, nice: true },
    color: { domain, range: COLOURS },
    symbol: { domain, range: SHAPES, legend: domain.length <= 12 },
    marks: [
      Plot.line(points, { ...at, stroke: "name" }),
      Plot.dot(points, { ...at, fill: "name", symbol: "name", r: 4 }),
      Plot.tip(points, Plot.pointer({ ...at, title: point => `${point.name}: ${withUnit(point.value)}` })),
    ],
  }));
}

const MOST_ROWS = 50;
const map = new NetworkMap(describePlace, drawShares);
main.replaceChildren(
  heading(["A sweep of budgets", count(levels.length, "level"), count(data.agents.length, "agent")], data.verdict),
  element("div", { className: "cards" },
    linesCard("Welfare against budget", "The equilibria are sampled. The planner pools the budgets.", [
      ["Worst equilibrium", level => level.worst], ["Best equilibrium", level => level.best],
      ["Planner", level => level.planner],
    ]),
    linesCard("Each agent's value", "At the worst equilibrium found.",
      data.names.map((name, index) => [name, level => level.values?.[index] ?? null]))),
  element("section", { className: "card stage alone" }, NetworkMap.caveats(), map.node,
    element("div", { className: "key" },
      [[0.1, "Seldom bought"], [1, "Bought in every equilibrium"]].map(([share, text]) =>
        keyEntry(pen => pen.stroke([[[4, 12], [24, 12]]], OFTEN(share), 2 + 7 * share), text)),
      data.agents.some(agent => agent.sources.length > 0) && endsKey())),
  element("div", { className: "cards" },
    card("Levels", "Welfare is the sum of the agents' values.", table(levels, [
      ["Scale", level => number(level.scale)],
      ...["worst", "best", "planner"].map(key => [capital(key), level => withUnit(level[key])]),
      ["Status", level => level.status, true],
    ])),
    card("Bought most often", `${places.length > MOST_ROWS ? `The first ${MOST_ROWS}, by their` : "The"} share of all `
      + "certified runs, over all levels.", table(places.slice(0, MOST_ROWS), [
      [capital(data.siteNoun), place => place.name ? `${place.name} (${place.id})` : place.id, true],
      ["Share", shareOf],
    ]))));
map.show({ purchases: [], focus: null, before: false, after: false });
