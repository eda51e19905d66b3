// A profile in plain sentences, for a reader who has not met the game.
"use strict";

// What the values of this kind of adversary are called: one agent's, and all of them together.
const MEASURE = {
  "shortest-path": {
    one: "Its adversary's shortest route", many: "The weighted length of its trips", use: "Weight of trips",
    all: data.cases ? "the adversaries' weighted lengths" : "the adversaries' shortest routes",
    mark: "Lengthened: the larger, the more",
  },
  evader: {
    one: "Its chance of a catch", many: "Its weighted chance of a catch", use: "Weight of trips",
    all: "the chances of a catch", mark: "Sensor", verb: "put a sensor on", effect: "sensor",
  },
  "max-flow": {
    use: "Flow", all: "the flows that are stopped", hasCut: true,
    ...data.discrete ? { effect: "closed" }
      : { mark: "Narrowed: the larger, the more", verb: "narrow", sign: "−" },
  },
  "min-cost-flow": {
    one: "Its adversary's least cost", many: "The weighted cost of its shipments", use: "Flow",
    all: "the adversaries' least costs", mark: "Made dearer: the larger, the more",
  },
}[data.adversary];

const isPrivate = agent => agent.budget === null;
const agentName = index => [swatch(index), data.agents[index].name];
const isOpenPlan = scene => scene.isPlan && scene.status !== "optimal";
const percent = share => d3.format(Math.abs(share) < 0.1 ? ".2~p" : ",.0%")(share);

// Items that hold commas are parted by semicolons.
function listOf(items) {
  const [between, last] = items.some(item => item.includes(", ")) ? ["; ", "; and "] : [", ", " and "];
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(between)}${last}${items.at(-1)}`;
}

const exceeds = (one, other) => one - other > NEGLIGIBLE * Math.abs(other);

const fateOf = agent => agent.isCutOff ? "cut off" : agent.givesUp ? "gives up" : null;

function siteName(site, noun = data.siteNoun) {
  if (site.name) return `${site.name} (${site.id})`;
  if (site.node !== null) return `junction ${site.id}`;
  const [from, to] = [data.arcs.from, data.arcs.to].map(ends => data.nodes.name[ends[site.arcs[0]]]);
  return `${isCounter(site.id) ? `${noun} ` : ""}${site.id} (${from} to ${to})`;
}

const endName = end => end.name ?? data.nodes.name[end.node];
const tripOf = agent => agent.typeCount > 1 ? count(agent.typeCount, "type")
  : agent.tripCount > 1 ? count(agent.tripCount, "trip")
  : `${agent.sources.map(endName).join(" or ")} to ${agent.targets.map(endName).join(" or ")}`;

function standingOf(scene) {
  if (scene.isPlan) {
    const means = scene.isPooledPlan ? "all budgets in one pot" : "each agency keeping its own budget";
    const quality = isOpenPlan(scene) ? "the best plan found, though not proved the best,"
      : scene.gap ? `a plan within ${percent(scene.gap)} of the best` : "the best plan";
    return `This is ${quality} for a central planner, with ${means}.`;
  }
  if (scene.status === "no-equilibrium")
    return "No choice of moves is stable: whatever the agencies do, one of them would rather do something else.";
  if (scene.status !== "equilibrium")
    return "These moves are not proved stable: an agency might do better by changing its own.";

  // A loose tolerance leaves a regret, which is raised here so that its two digits still bound it.
  const slack = scene.gap ?? (scene.regret > NEGLIGIBLE && 1.05 * scene.regret);
  const gain = slack ? `gain more than ${percent(slack)}` : "do better";
  return `With each agency acting alone, these moves are stable: none can ${gain} by changing its own.`
    + (scene.mixed ? " Each draws its move by lot, so values are averages." : "")
    + (data.isUncertain ? " Values are averages over what is not known in advance." : "");
}

function moveOf(scene, purchases) {
  const MOST = 3;
  const verbOf = ({ site }) => MEASURE.verb ?? (site.isClosure ? "close" : site.node === null ? "lengthen" : "add");
  const objectOf = ({ site, added, amount }) => {
    const [name, size] = [siteName(site), withUnit(data.discrete ? site.extension : added, 3)];
    return (site.isClosure || MEASURE.effect ? name
      : site.node === null || MEASURE.verb ? `${name} by ${size}` : `${size} at ${name}`)
      + (scene.mixed ? ` with a chance of ${percent(amount)}` : "");
  };
  const parts = d3.groups(purchases.slice(0, MOST), verbOf)
    .flatMap(([verb, some]) => some.map((one, index) => `${index ? "" : `${verb} `}${objectOf(one)}`));
  if (purchases.length > MOST) parts.push(`${count(purchases.length - MOST, `more ${data.siteNoun}`)} (see below)`);
  return parts.length === 0 ? "spend nothing" : listOf(parts);
}

function effectOf({ baseline, value, givesUp, isCutOff, flowBefore, unmet }, agent) {
  if (isPrivate(agent)) return "Its adversary is known only to itself.";
  if (isCutOff) return "Its adversary is cut off.";
  if (givesUp) return `Its adversary gives up, as no route under ${withUnit(agent.giveUp)} is left.`;
  if (MEASURE.hasCut) return `Of its adversary's flow of ${number(flowBefore)}, ${number(value)} is stopped.`;
  const subject = agent.tripCount > 1 ? MEASURE.many : MEASURE.one;
  if (!exceeds(value, baseline)) return `${subject} stays at ${withUnit(baseline)}.`;
  const growth = baseline > 0 ? ` (+${percent(value / baseline - 1)})` : "";
  return `${subject} grows from ${withUnit(baseline)} to ${withUnit(value)}${growth}`
    + (unmet > 0 ? `, with a demand of ${number(unmet)} left unmet.` : ".");
}

function changesOf(scene, plan) {
  const MOST = 4;
  const changes = plan.agents.map((planned, index) => ({ planned, alone: scene.agents[index], ...data.agents[index] }));
  const describe = ({ name, planned, alone }) => `${name} (${
    planned.givesUp ? `its adversary ${planned.isCutOff ? "is cut off" : "gives up"}`
      : alone.givesUp ? "its adversary gets through"
        : `${number(alone.value)} to ${withUnit(planned.value)}`})`;
  return [["That would be better for", 1], ["It would be worse for", -1]].map(([lead, sign]) => {
    const step = ({ planned, alone }) => sign * (planned.value - alone.value);
    const some = d3.sort(changes.filter(one => step(one) > NEGLIGIBLE * one.alone.value), one => -step(one));
    const names = [...some.slice(0, MOST).map(describe), ...some.length > MOST ? [`${some.length - MOST} more`] : []];
    return some.length > 0 ? `${lead} ${listOf(names)}.` : sign < 0 ? "No agency would lose." : "";
  }).join(" ");
}

function coordinationOf(scene) {
  const plan = data.scenes.find(other => other.isPooledPlan);
  if (!plan || scene.isPlan || scene.welfare === null || scene.status === "no-equilibrium") return null;
  const gain = welfare => scene.welfare > 0 ? percent(welfare / scene.welfare - 1) : withUnit(welfare);
  const isOpen = isOpenPlan(plan) || (plan.gap && exceeds(plan.bound, plan.welfare));
  const ceiling = Number.isFinite(plan.bound) ? `at most ${gain(plan.bound)}` : "an unknown amount";
  if (!exceeds(plan.welfare, scene.welfare)) {
    return isOpen && !(plan.bound <= scene.welfare)
      ? `No better plan was found for a central planner with the same money; one could add ${ceiling}.`
      : "Coordination would add nothing: a central planner with the same money does no better.";
  }
  const own = data.scenes.find(other => other.isPlan && !other.isPooledPlan && other.status === "optimal");
  return `A central planner with the same money${plan.hasMoves ? "" : ", who sees the types,"} would add `
    + `${gain(plan.welfare)} to the sum of ${data.cases ? MEASURE.all : "the adversaries' routes"}`
    + `${isOpen ? `, and the best plan ${ceiling}` : ""}. ${changesOf(scene, plan)}`
    + (own ? ` If each agency kept its own budget, a planner would add ${
      exceeds(own.welfare, scene.welfare) ? gain(own.welfare) : "nothing"}.` : "");
}

function assumptionsOf(scene) {
  const counted = data.agents.some((_, index) => data.scenes.some(other => other.agents[index].givesUp));
  const overspends = scene.isPooledPlan
    && scene.agents.some(({ spent }, index) => exceeds(spent, data.agents[index].budget));
  return [
    overspends && "Each purchase is listed under the agency for which it is cheapest, so one may spend more than its "
      + "own budget. Together they stay within the pot.",
    data.agents.some(agent => agent.givesUpByDefault)
      ? "An adversary is taken to give up at ten times its usual route, and counts as that long in sums."
      : counted && "In sums, an adversary that gives up or is cut off counts as the length at which it gives up.",
  ].filter(Boolean).join(" ");
}

function briefing(scene, purchases) {
  const MOST_OPEN = 6;
  const verb = scene.status === "equilibrium" || scene.status === "optimal" ? "should" : "would";
  const byAgent = d3.group(purchases, purchase => purchase.agent);
  const sentences = (now, bought, agent) => [` ${verb} ${moveOf(scene, bought)}. `, effectOf(now, agent)];
  const ofType = (type, agent) => element("li", {}, `If it is ${type.name} (${percent(type.probability)}), it`,
    sentences(type, purchasesOf({ agents: [type] }), agent));
  const lines = scene.status === "no-equilibrium" ? [] : data.agents.map((agent, index) => element("li", {},
    element("b", {}, agentName(index)), scene.agents[index].types.length > 0
      ? element("ul", {}, scene.agents[index].types.map(type => ofType(type, agent)))
      : sentences(scene.agents[index], byAgent.get(index) ?? [], agent)));
  const [coordination, assumptions] = [coordinationOf(scene), assumptionsOf(scene)];
  return [
    element("p", { className: "lead" }, standingOf(scene)),
    element("ul", {}, lines.slice(0, MOST_OPEN)),
    lines.length > MOST_OPEN && element("details", {},
      element("summary", {}, `${lines.length - MOST_OPEN} more`), element("ul", {}, lines.slice(MOST_OPEN))),
    coordination && element("p", {}, coordination),
    assumptions && element("p", { className: "note" }, assumptions),
  ].filter(Boolean);
}
