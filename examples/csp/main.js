import "../node_modules/fieldroute/dist/element.js";

document.querySelector("fieldroute-planner").problem = await (await fetch("../problem.json")).json();
