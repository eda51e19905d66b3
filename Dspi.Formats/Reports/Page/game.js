// A game's page: one profile at a time on the map, with its figures around it.
"use strict";

// A profile's purchases, largest first, so that small marks are drawn over large ones.
function purchasesOf(scene) {
  const all = scene.agents.flatMap(({ arcs, amounts }, agent) => arcs.map((arc, index) => (
    { agent, arc, amount: amounts[index], added: amounts[index] * (data.discrete ? data.arcs.extension[arc] : 1) })));
  for (const sharing of d3.group(all, purchase => purchase.arc).values())
    sharing.forEach((purchase, rank) => Object.assign(purchase, { rank, buyers: sharing.length }));
  return d3.sort(all, purchase => -purchase.added);
}

function describeArc(arc) {
  const bought = view.purchases.filter(purchase => purchase.arc === arc);
  const added = data.discrete
    ? data.arcs.extension[arc] * (1 - bought.reduce((spared, purchase) => spared * (1 - purchase.amount), 1))
    : d3.sum(bought, purchase => purchase.added);
  const length = data.arcs.length[arc];
  return [
    element("b", {}, /^\d+r?$/.test(data.arcs.id[arc]) ? `Arc ${data.arcs.id[arc]}` : data.arcs.id[arc]),
    element("p", { className: "note" }, endsOf(arc)),
    element("p", {}, `Length ${number(length)}`, added > 0 && `, afterwards ${number(length + added)}`),
    ...bought.map(purchase => element("p", {}, agentName(purchase.agent), ` +${number(purchase.added, 3)}`)),
  ];
}

function agentButton(agent, index) {
  const { baseline, value, route, arcs } = view.scene.agents[index];
  const longest = d3.max(data.scenes, scene => d3.max(scene.agents, other => other.value)) || 1;
  const part = (length, colour) =>
    d3.create("span").style("width", `${100 * length / longest}%`).style("background", colour).node();
  const isPrivate = agent.source === null;
  return element("button", {
    className: "agent",
    ariaPressed: view.focus === index,
    onclick() {
      view.focus = view.focus === index ? null : index;
      [...agentList.children].forEach((button, other) => { button.ariaPressed = view.focus === other; });
      showMap();
      if (!map.isSmall) map.frame(view.focus === null ? [] : [agent.route, route, arcs].flat());
    },
  },
  element("span", { className: "head" },
    element("b", { title: agent.name }, agentName(index)),
    !isPrivate && element("span", { className: "change" }, `${number(baseline, 3)} → ${number(value, 3)}`)),
  note(isPrivate
    ? "private, checked in its own silo"
    : `${data.nodes.name[agent.source]} to ${data.nodes.name[agent.target]}`),
  !isPrivate && element("span", { className: "bar" }, part(baseline, null), part(value - baseline, colourOf(index))));
}

function tilesOf(scene) {
  const plan = data.scenes.find(other => other.isPooledPlan);
  const ratio = welfare => welfare === 0 && scene.welfare === 0 ? "1" : number(welfare / scene.welfare, 3);
  return [
    scene.welfare !== null
      && tile("Welfare, before and after", `${number(untouchedWelfare(scene))} → ${number(scene.welfare)}`),
    scene.regret !== null && tile("Regret", number(scene.regret, 2)),
    scene.rounds > 0 && !scene.isPlan && tile("Rounds", number(scene.rounds)),
    tile("Arcs interdicted", number(new Set(view.purchases.map(purchase => purchase.arc)).size)),
    plan && plan !== scene && scene.welfare !== null && tile(
      "Pooled planner ÷ this welfare",
      isOpenPlan(plan) ? `${ratio(leastOptimum(plan))} to ${ratio(plan.bound)}` : ratio(plan.welfare)),
  ].filter(Boolean);
}

// With one agent chosen, both of its routes show whatever the setting.
function showMap() {
  const chosen = view.focus !== null && routes !== "None";
  map.show({ ...view, before: chosen || ["Before", "Both"].includes(routes),
    after: chosen || ["After", "Both"].includes(routes) });
}

function showScene(index) {
  view.scene = data.scenes[index];
  view.purchases = purchasesOf(view.scene);
  tiles.replaceChildren(...tilesOf(view.scene));
  agentList.replaceChildren(...data.agents.map(agentButton));
  details.replaceChildren(...[agentsCard(view.scene), purchasesCard(view.scene, view.purchases)].filter(Boolean));
  showMap();
}

const ROUTES = ["Before", "After", "Both", "None"];
const view = { focus: null };
let routes = data.agents.length <= 2 ? "Both" : "After";

const map = new NetworkMap(describeArc);
const tiles = element("div", { className: "tiles" });
const agentList = element("div", { className: "agents" });
const details = element("div", { className: "cards" });
const drawn = data.arcs.id.length;
main.replaceChildren(
  heading([
    `${data.discrete ? "Discrete" : "Continuous"} interdiction`,
    count(data.agents.length, "agent"), count(data.nodeCount, "node"), count(data.arcCount, "arc"),
  ], data.verdict),
  tiles,
  element("section", { className: "card stage" },
    element("div", { className: "toolbar" },
      data.scenes.length > 1 && choice("Profile", data.scenes.map(scene => scene.label), showScene),
      choice("Routes", ROUTES, index => { routes = ROUTES[index]; showMap(); }, ROUTES.indexOf(routes))),
    map.node,
    agentList,
    element("div", { className: "key" }, [
      "Marks: interdiction, with area by the length added",
      "Lines: a shortest route, dashed before and solid after",
      "Rings: sources and targets",
      "Click an agent to single it out",
      !data.onCoordinates && "The network has no coordinates, so this is a layout",
      drawn < data.arcCount && `Only the ${count(drawn, "arc")} nearest to the routes are drawn`,
    ].filter(Boolean).map(note))),
  element("div", { className: "cards" }, welfareCard(), regretCard(), cycleCard()),
  details);
showScene(0);
