const field = (id, x, y, more) => ({
  id,
  location: [x, y],
  areaHa: 2,
  durationMin: 30,
  earliest: 360,
  latest: 1080,
  ...more,
});

/** Two centers far apart, with three fields each. */
export const smallFarm = {
  name: "Two valleys",
  centers: [
    { id: "West", location: [10, 20] },
    { id: "East", location: [50, 20] },
  ],
  machines: [
    { id: "west-combine", center: "West", count: 2, speedKmh: 40, startCost: 30, capacityHa: 12 },
    { id: "east-combine", center: "East", count: 2, speedKmh: 40, startCost: 30, capacityHa: 12 },
  ],
  fields: [
    field("A", 5, 30),
    field("B", 15, 32),
    field("C", 18, 10),
    field("D", 45, 30),
    field("E", 56, 28),
    field("F", 52, 8),
  ],
};

export const centerOf = (plan, id) =>
  plan.routes.find(({ stops }) => stops.some(({ field }) => field === id))?.center;
