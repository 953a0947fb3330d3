import { createPlanner } from "fieldroute";
import problem from "../../problem.json";

const planner = await createPlanner();
const plan = await planner.solve(problem, { seconds: 0.5 });
planner.dispose();

document.querySelector("output").textContent =
  `${plan.routes.length} routes cost ${plan.cost.total.toFixed(2)}`;
