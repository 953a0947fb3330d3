/** A small cooperative on the real map, with two days, contacts and two operations. */
export function farmOnTheMap(fieldCount = 12) {
  const field = (_, i) => ({
    id: `F${i + 1}`,
    name: `Meadow ${i + 1}`,
    location: [(116_280 + ((i * 67) % 301)) / 1000, (36_040 + ((i * 43) % 211)) / 1000],
    areaHa: 2 + (i % 3),
    operation: "harvest",
    earliest: 420 + 1440 * (i % 2),
    latest: 1020 + 1440 * (i % 2),
    contact: `Sample farmer ${i + 1}`,
    phone: `555 01${String(i).padStart(2, "0")}`,
  });
  const machine = { speedKmh: 25, workRateHaPerH: 3, startCost: 30, capacityHa: 14, shift: [360, 1260] };
  const count = Math.ceil(fieldCount / 8);
  return {
    name: "Sample cooperative",
    coordinates: "wgs84",
    firstDay: "2026-06-01",
    days: 2,
    centers: [
      { id: "west", name: "West yard", location: [116.33, 36.1] },
      { id: "east", name: "East yard", location: [116.53, 36.2] },
    ],
    machines: [
      { id: "combine", name: "Combine", center: "west", count, operations: ["harvest"], ...machine },
      {
        id: "tractor",
        name: "Tractor",
        center: "east",
        count,
        operations: ["harvest", "baling"],
        ...machine,
      },
    ],
    fields: Array.from({ length: fieldCount }, field),
  };
}
