// A game's page: the answer in words, then one profile at a time on the map, then its figures and its proof.
"use strict";

// A profile's purchases, closures and the largest first, so that small marks are drawn over large ones.
function purchasesOf(scene) {
  const all = scene.agents.flatMap(({ sites, amounts }, agent) => sites.map((index, place) => {
    const [site, amount] = [data.sites[index], amounts[place]];
    return { agent, site, amount, added: amount * (data.discrete ? site.extension : 1) };
  }));
  for (const sharing of d3.group(all, purchase => purchase.site).values())
    sharing.forEach((purchase, rank) => Object.assign(purchase, { rank, buyers: sharing.length }));
  return d3.sort(all, purchase => !purchase.site.isClosure, purchase => -purchase.added, purchase => -purchase.amount);
}

function describe(mark, arc) {
  const bought = view.purchases.filter(({ site }) => mark ? site === mark.site : site.arcs.includes(arc));
  if (bought.length === 0) return [...describeArc(arc), describeUse(arc)].filter(Boolean);
  const [{ site }] = bought;
  const added = data.discrete
    ? site.extension * (1 - bought.reduce((spared, purchase) => spared * (1 - purchase.amount), 1))
    : Math.min(site.cap ?? Infinity, d3.sum(bought, purchase => purchase.added));
  const length = data.arcs.length[arc];
  return [
    element("b", {}, siteName(site)),
    arc >= 0 && data.hasLengths
      && element("p", {}, `Length ${withUnit(length)}`, added > 0 && `, afterwards ${withUnit(length + added)}`),
    ...bought.map(purchase => element("p", {}, agentName(purchase.agent),
      MEASURE.effect ? `: ${MEASURE.effect}`
        : site.isClosure ? " closes it" : ` ${MEASURE.sign ?? "+"}${withUnit(purchase.added, 3)}`,
      isByChance(bought) && `, by a chance of ${percent(purchase.amount)}`)),
    describeUse(arc),
  ].filter(Boolean);
}

// Zooms a large map to the agent that is singled out, or else to all of them.
function frameAgents() {
  const nodesOf = arcs => arcs.flatMap(arc => [data.arcs.from[arc], data.arcs.to[arc]]);
  if (map.isSmall) return;
  map.frame(data.agents.flatMap((agent, index) => {
    const { route, sites, after } = view.scene.agents[index];
    return [null, index].includes(view.focus)
      ? [...nodesOf([...agent.route, ...route, ...after?.arcs ?? []]),
        ...[...agent.sources, ...agent.targets].map(end => end.node),
        ...sites.map(site => data.sites[site]).flatMap(site => site.node ?? nodesOf(site.arcs))]
      : [];
  }));
}

function agentButton(agent, index) {
  const now = view.scene.agents[index];
  const longest =
    d3.max([...data.scenes, view.scene], scene =>
      d3.max(scene.agents, one => one.givesUp ? one.baseline : one.value)) || 1;
  const part = (length, colour) =>
    d3.create("span").style("width", `${100 * length / longest}%`).style("background", colour).node();
  return element("button", {
    className: "agent",
    ariaPressed: view.focus === index,
    onclick() {
      view.focus = view.focus === index ? null : index;
      [...agentList.children].forEach((button, other) => { button.ariaPressed = view.focus === other; });
      showMap();
      frameAgents();
    },
  },
  element("span", { className: "head" },
    element("b", { title: agent.name }, agentName(index)),
    !isPrivate(agent) && element("span", { className: "change" },
      `${withUnit(now.baseline, 3)} → ${fateOf(now) ?? withUnit(now.value, 3)}`)),
  note(isPrivate(agent) ? "private, checked in its own silo" : tripOf(agent)),
  !isPrivate(agent) && !now.givesUp
    && element(
      "span", { className: "bar" }, part(now.baseline, null), part(now.value - now.baseline, colourOf(index))));
}

function tilesOf(scene) {
  const plan = data.scenes.find(other => other.isPooledPlan);
  const ratio = welfare => welfare === 0 && scene.welfare === 0 ? "1" : number(welfare / scene.welfare, 3);
  return [
    scene.welfare !== null
      && tile("Welfare, before and after", `${number(untouchedWelfare(scene))} → ${withUnit(scene.welfare)}`),
    scene.regret !== null && tile("Regret", number(scene.regret, 2)),
    scene.rounds > 0 && !scene.isPlan && tile("Rounds", number(scene.rounds)),
    tile(`${capital(data.siteNoun)}s interdicted`, number(new Set(view.purchases.map(purchase => purchase.site)).size)),
    plan && plan !== scene && scene.welfare !== null && tile(
      "Pooled planner ÷ this welfare",
      isOpenPlan(plan) ? `${ratio(leastOptimum(plan))} to ${ratio(plan.bound)}` : ratio(plan.welfare)),
  ].filter(Boolean);
}

// With one agent chosen, both of its routes show whatever the setting.
function showMap() {
  const chosen = view.focus !== null && routes !== "None" && !data.cases;
  view.use = data.cases && useOf(view);
  map.show({ ...view, before: chosen || ["Before", "Both"].includes(routes),
    after: chosen || ["After", "Both"].includes(routes) });
}

function showScene() {
  const scene = shownScenes[chosenScene];
  view.scene = inCase(scene, chosenCase);
  view.purchases = purchasesOf(view.scene);
  answer.replaceChildren(...briefing(scene, purchasesOf(scene)));
  tiles.replaceChildren(...tilesOf(scene));
  agentList.replaceChildren(...data.agents.map(agentButton));
  details.replaceChildren(...[
    purchasesCard(view.scene, view.purchases), agentsCard(view.scene), data.cases && changesCard(view.scene),
  ].filter(Boolean));
  showMap();
}

const ROUTES = ["Before", "After", "Both", "None"];
const view = { focus: null };
const shownScenes = data.scenes.filter(scene => scene.hasMoves);
let [chosenScene, chosenCase] = [0, 0];
let routes = data.agents.length <= 3 || data.cases ? "Both" : "After";

const map = new NetworkMap(describe);
const answer = element("section", { className: "card answer" });
const tiles = element("div", { className: "tiles" });
const agentList = element("div", { className: "agents" });
const details = element("div", { className: "tables" });
main.replaceChildren(
  heading([
    `${data.discrete ? "Discrete" : "Continuous"} interdiction`,
    count(data.agents.length, "agent"), count(data.nodeCount, "node"), count(data.arcCount, "arc"),
  ]),
  answer,
  element("section", { className: "card stage" },
    NetworkMap.caveats(),
    data.omittedCases > 0
      && element("p", { className: "caveat" },
        `${count(data.omittedCases, "less likely case")} cannot be picked here.`),
    element("div", { className: "toolbar" },
      shownScenes.length > 1
        && choice("Profile", shownScenes.map(scene => scene.label), index => { chosenScene = index; showScene(); }),
      data.cases?.length > 1
        && choice("Case", data.cases.map(one => one.label), index => { chosenCase = index; showScene(); }),
      choice(data.cases ? "Use" : "Routes", ROUTES,
        index => { routes = ROUTES[index]; showMap(); }, ROUTES.indexOf(routes))),
    map.node,
    agentList,
    element("div", { className: "key" },
      data.agents.some(agent => agent.sources.length + agent.targets.length > 0) && endsKey(),
      data.cases ? useKeys() : [routeKey([4, 4], "Its route before"), routeKey([], "Its route after")],
      data.sites.some(site => site.isClosure) && keyEntry(pen => pen.closure(14, 12, MUTED), "Closed"),
      data.sites.some(site => !site.isClosure) && keyEntry(
        pen => pen.mark(d3.symbolSquare, 14, 12, 130, MUTED, "white", 1), MEASURE.mark),
      element("span", { className: "note hint" }, "Choose an agent to single it out"))),
  details,
  card("The proof",
    data.scenes[0].welfare !== null && `Welfare is the sum of ${MEASURE.all}. Regret is the largest `
      + "share of its best result that an agent forgoes.",
    element("p", { className: "verdict" }, data.verdict)),
  tiles,
  element("div", { className: "cards" }, welfareCard(), valuesCard(), regretCard(), cycleCard()));
showScene();
frameAgents();
