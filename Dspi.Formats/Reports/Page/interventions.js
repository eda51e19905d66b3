// The page of interventions: what each recovers, and who gains and who loses by it.
"use strict";

const [GAIN, LOSS] = COLOURS;
const options = data.options.map((option, index) => ({ ...option, rank: index + 1 }));
const known = options.filter(option => option.welfare !== null);
const changeOf = (after, before) => Math.abs(after - before) > NEGLIGIBLE * Math.abs(before) ? after - before : 0;
const signed = change => `${change > 0 ? "+" : change < 0 ? "−" : ""}${number(Math.abs(change))}`;
const changesOf = option => data.names.map((name, index) =>
  ({ name, change: changeOf(option.values[index], data.before.values[index]) }));

// Bars to the right for gains and to the left for losses.
function bars(rows, label, text = row => signed(row.change)) {
  const LONGEST = 34;
  const names = rows.map(({ name }) => name.length > LONGEST ? `${name.slice(0, LONGEST - 1)}…` : name);
  const y = (_, index) => index;
  return chart({
    height: 56 + 26 * rows.length, marginRight: 64, marginLeft: 16 + 6.4 * d3.max(names, name => name.length),
    x: { label, grid: true, nice: true, ticks: 4 },
    y: { type: "band", label: null, tickSize: 0, padding: 0.3, tickFormat: index => names[index] },
    marks: [
      Plot.barX(rows, { y, x: "change", fill: row => row.change < 0 ? LOSS : GAIN }),
      Plot.ruleX([0], { stroke: GREY }),
      Plot.text(rows, { y, x: row => Math.max(0, row.change), text, dx: 5, textAnchor: "start" }),
    ],
  });
}

function who(option, sign) {
  const MOST = 4;
  const some = d3.sort(changesOf(option).filter(one => sign * one.change > 0), one => -sign * one.change);
  const named = some.slice(0, MOST).map(one => `${one.name} ${signed(one.change)}`);
  return [...named, ...some.length > MOST ? [`${some.length - MOST} more`] : []].join(", ") || "nobody";
}

function cards() {
  const detail = element("div", {});
  const show = index => detail.replaceChildren(bars(changesOf(known[index]), "Change in value"));
  const gains = known.map(option =>
    ({ name: `${option.rank}. ${option.description}`, change: changeOf(option.welfare, data.before.welfare) }));
  show(0);
  return element("div", { className: "cards" },
    card("What each change adds", "Welfare, against the worst equilibrium found.", bars(gains, "Change in welfare")),
    card("Who gains and who loses", "Each agent's value, against that equilibrium.",
      choice("Option", known.map(option => `${option.rank}. ${capital(option.by)}`), show), detail));
}

main.replaceChildren(...[
  heading(["Interventions", count(data.names.length, "agent")], data.verdict),
  element("div", { className: "tiles" },
    tile("Acting alone", withUnit(data.before.welfare)), tile("A central planner", withUnit(data.planner)),
    known.length > 0 && tile("The best change", withUnit(known[0].welfare))),
  known.length > 0 && cards(),
  options.length > 0 && card("Options", "Recovered is the share of the way to the planner.", table(options, [
    ["Rank", option => `${option.rank}`],
    ["Change", option => option.description, true],
    ["Welfare", option => withUnit(option.welfare)],
    ["Recovered", option => option.recovered === null ? "–" : d3.format(".0%")(option.recovered)],
    ["Gains", option => option.values ? who(option, 1) : "", true],
    ["Loses", option => option.values ? who(option, -1) : "", true],
    ["Standing", option => option.status === "measured" ? option.standing : option.status, true],
  ])),
].filter(Boolean));
