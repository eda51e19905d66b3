// The charts and tables under a game's map.
"use strict";

const untouchedWelfare = scene => scene.welfare === null ? null : d3.sum(scene.agents, agent => agent.baseline);

// An equilibrium is a plan too, so a planner that was cut short can do at least as well.
const leastOptimum = plan => d3.max(data.scenes, scene =>
  scene === plan || (scene.status === "equilibrium" && !scene.mixed) ? scene.welfare : 0);

function welfareCard() {
  const MOST_BARS = 8;
  const known = data.scenes.filter(scene => scene.welfare !== null);
  if (known.length === 0) return null;
  const bars = [
    { label: "Nobody acts", welfare: untouchedWelfare(known[0]), fill: GREY },
    ...known.slice(0, MOST_BARS).map(scene => ({
      ...scene,
      welfare: isOpenPlan(scene) ? leastOptimum(scene) : scene.welfare,
      fill: scene.isPlan ? "#44546a" : COLOURS[0],
    })),
  ];
  const reach = bar => isOpenPlan(bar) && Number.isFinite(bar.bound)
    ? Math.min(bar.bound, 3 * d3.max(bars, other => other.welfare))
    : bar.welfare;
  const open = bars.some(isOpenPlan) ? " The planner did not finish; its optimum lies in the range given." : "";
  const unit = data.unit ? `, in ${data.unit}` : "";
  return card("Welfare", `The sum of ${MEASURE.all}${unit}.${open}`, chart({
    marginLeft: 160,
    marginRight: bars.some(isOpenPlan) ? 110 : 56,
    x: { grid: true, label: null, domain: [0, d3.max(bars, reach) || 1], ticks: 5 },
    y: { label: null, domain: bars.map(bar => bar.label), tickSize: 0, padding: 0.35 },
    marks: [
      Plot.barX(bars, { y: "label", x: reach, fill: "fill", fillOpacity: 0.3 }),
      Plot.barX(bars, { y: "label", x: "welfare", fill: "fill" }),
      Plot.text(bars, {
        y: "label", x: reach, dx: 6, textAnchor: "start",
        text: bar => number(bar.welfare) + (isOpenPlan(bar) ? ` to ${number(bar.bound)}` : ""),
      }),
    ],
  }));
}

function valuesCard() {
  const scenes = data.scenes.filter(scene => scene.welfare !== null);
  return scenes.some(scene => scene.isPlan) && scenes.length > 1 && data.agents.length > 1
    && card("Who gains from a plan", "Each agent's value in each outcome.", table(data.agents, [
      ["Agent", (_, index) => agentName(index), true],
      ...scenes.map(scene => [scene.label, (_, index) => withUnit(scene.agents[index].value)]),
    ]));
}

function regretCard() {
  const FLOOR = 1e-10;
  const trace = data.scenes[0].trace.filter(round => round.regret !== null);
  if (trace.length === 0) return null;
  const stages = [...new Set(trace.map(round => round.stage))];
  const height = round => Math.max(round.regret, FLOOR);
  const rounds = trace.at(-1).round;
  return card("Regret by round", "The largest share of its best response that an agent forwent at its turn.", chart({
    marginLeft: 52,
    x: { label: "Round", tickFormat: ",d", ticks: rounds <= 12 ? d3.range(1, rounds + 1) : 8, inset: 12 },
    y: {
      type: "log", domain: [FLOOR, 1], ticks: [FLOOR, 1e-8, 1e-6, 1e-4, 1e-2, 1], grid: true, label: null,
      tickFormat: value => value === FLOOR ? "≈ 0" : number(value),
    },
    color: { domain: stages, range: COLOURS, legend: stages.length > 1 },
    marks: [
      Plot.line(
        trace, { x: "round", y: height, stroke: "stage", z: null, marker: trace.length <= 60 ? "circle" : null }),
      Plot.tip(trace, Plot.pointerX({
        x: "round", y: height,
        title: round => `Round ${round.round}, ${round.stage}\nRegret ${number(round.regret, 2)}`,
      })),
    ],
  }));
}

function cycleCard() {
  const { cycle } = data.scenes[0];
  return cycle.length > 0 && card(
    "The cycle", "Each step is a best response to the one before, and the last leads back to the first.",
    table(cycle, [
      ["Step", (_, index) => `${index + 1}`],
      ["Agent", step => agentName(step.agent), true],
      ["Moves to", step => step.sites.map(site => siteName(data.sites[site])).join("; ") || "nothing", true],
      ["Its value then", step => number(step.value)],
    ]));
}

function agentsCard(scene) {
  const shown = data.cases ? "each agent's value, and what it" : "each adversary's shortest route, and what its agent";
  const explanation = `${scene.label}: ${shown} spends.`;
  const ends = list => list.map(end => [
    end.name ? `${end.name} (${data.nodes.name[end.node]})` : data.nodes.name[end.node],
    end.off !== null
      && `${number(end.offUnit ? Math.round(end.off) : end.off, 2)} ${end.offUnit ?? "units"} from the place given`,
  ].filter(Boolean).join(", ")).join("; or ");
  return card("Agents", explanation, table(scene.agents, [
    ["Agent", (_, index) => agentName(index), true],
    ...data.agents.some(agent => agent.tripCount > 1 || agent.typeCount > 1)
      ? [["Against", (_, index) => isPrivate(data.agents[index]) ? "" : tripOf(data.agents[index]), true]]
      : [["From", (_, index) => ends(data.agents[index].sources), true],
        ["To", (_, index) => ends(data.agents[index].targets), true]],
    ["Before", agent => withUnit(agent.baseline)],
    ["After", agent => fateOf(agent) ?? withUnit(agent.value)],
    ...scene.regret === null || chosenCase > 0 ? []
      : [["Best response", agent => fateOf(agent) ?? withUnit(agent.bestResponse)]],
    ["Spent", agent => number(agent.spent)],
    ["Budget", (_, index) => number(data.agents[index].budget)],
  ]));
}

const isByChance = purchases => data.discrete && purchases.some(purchase => purchase.amount < 1);

function purchasesCard(scene, purchases) {
  const MOST_ROWS = 200;
  const which = purchases.length > MOST_ROWS ? `the ${MOST_ROWS} largest of ${purchases.length}` : "largest first";
  return purchases.length > 0 && card("Purchases", `${scene.label}: ${which}.`, table(purchases.slice(0, MOST_ROWS), [
    ["Agent", purchase => agentName(purchase.agent), true],
    [capital(data.siteNoun), purchase => siteName(purchase.site), true],
    ...isByChance(purchases) ? [["Chance", purchase => d3.format(".1~%")(purchase.amount)]] : [],
    [isByChance(purchases) ? "Expected" : "Effect",
      ({ site, added }) => MEASURE.effect
        ?? (site.isClosure ? "closed" : `${MEASURE.sign ?? "+"}${withUnit(added, 3)}`)],
  ]));
}
