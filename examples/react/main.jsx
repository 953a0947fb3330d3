import "fieldroute/element";
import React from "react";
import { createRoot } from "react-dom/client";
import problem from "../problem.json";

function App() {
  const [plan, setPlan] = React.useState();
  return (
    <>
      <output>
        {plan ? `${plan.routes.length} routes cost ${plan.cost.total.toFixed(2)}` : "Planning…"}
      </output>
      <fieldroute-planner
        problem={problem}
        onplan={(event) => setPlan(event.detail)}
        style={{ height: "90vh" }}
      />
    </>
  );
}

createRoot(document.getElementById("app")).render(
  <React.StrictMode>
    <App />
  </React.StrictMode>,
);
