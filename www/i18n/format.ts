/** Numbers as people read them: clock times and dates, money, and areas in the problem's unit. */

import { UNITS_PER_HA } from "../../js/api/totals.ts";
import type { Field, Problem } from "../../js/api/types.ts";
import type { Locale } from "./locale.ts";

export const DAY_MIN = 1440;

type Display = Pick<Problem, "days" | "firstDay" | "currency" | "areaUnit">;
type Named = { id: string; name?: string };

export type Format = ReturnType<typeof createFormat>;

export function createFormat(
  { language, t }: Locale,
  { days = 1, firstDay, currency, areaUnit = "ha" }: Display,
) {
  const tag = language === "zh" ? "zh-CN" : "en-GB";
  const decimals = [0, 1, 2, 3, 4, 5, 6].map(
    (digits) => new Intl.NumberFormat(tag, { maximumFractionDigits: digits }),
  );
  const dates = new Intl.DateTimeFormat(tag, {
    weekday: "short",
    day: "numeric",
    month: "short",
    timeZone: "UTC",
  });
  const isCode = /^[A-Za-z]{3}$/.test(currency ?? "");
  const amounts = new Intl.NumberFormat(
    tag,
    isCode
      ? { style: "currency", currency, currencyDisplay: "narrowSymbol" }
      : { minimumFractionDigits: 2, maximumFractionDigits: 2 },
  );
  const firstMidnight = Date.parse(`${firstDay}T00:00Z`);
  const unitName = { ha: t("ha"), mu: t("mu"), acre: t("acre") }[areaUnit];

  const number = (value: number, digits = 1) => decimals[digits]?.format(value) ?? String(value);
  const money = (value: number) => (currency && !isCode ? `${currency} ` : "") + amounts.format(value);
  const name = (thing: Named) => thing.name || thing.id;
  const toArea = (hectares: number) => hectares * UNITS_PER_HA[areaUnit];
  const dayOf = (minutes: number) => Math.floor(Math.round(minutes) / DAY_MIN) + 1;

  function clock(minutes: number) {
    const ofDay = Math.round(minutes) - (dayOf(minutes) - 1) * DAY_MIN;
    return [Math.floor(ofDay / 60), ofDay % 60].map((part) => String(part).padStart(2, "0")).join(":");
  }

  const endClock = (from: number, to: number) => (to > from && clock(to) === "00:00" ? "24:00" : clock(to));

  function day(count: number) {
    const date = new Date(firstMidnight + (count - 1) * DAY_MIN * 60_000);
    return Number.isNaN(date.getTime()) ? t("Day {day}", { day: count }) : dates.format(date);
  }

  function time(minutes: number) {
    if (days === 1 && Math.round(minutes) === DAY_MIN) return "24:00";
    return days > 1 || dayOf(minutes) !== 1 ? `${day(dayOf(minutes))} ${clock(minutes)}` : clock(minutes);
  }

  function duration(span: number) {
    const whole = Math.round(span);
    const [hours, minutes] = [Math.floor(whole / 60), whole % 60];
    if (hours === 0) return t("{minutes} min", { minutes: whole === 0 && span > 0 ? "<1" : minutes });
    return minutes === 0 ? t("{hours} h", { hours }) : t("{hours} h {minutes} min", { hours, minutes });
  }

  function window({ earliest, latest }: Pick<Field, "earliest" | "latest">) {
    if (latest === undefined) return earliest ? t("from {time}", { time: time(earliest) }) : t("any time");
    if (!earliest) return t("by {time}", { time: deadline(latest) });
    const [first, last] = [dayOf(earliest), dayOf(Math.max(earliest, latest - 1))];
    if (latest > earliest && earliest % DAY_MIN === 0 && latest % DAY_MIN === 0)
      return first === last ? t("{day}, all day", { day: day(first) }) : `${day(first)}–${day(last)}`;
    return `${time(earliest)}–${first === last ? endClock(earliest, latest) : deadline(latest)}`;
  }

  /** Midnight is the end of the day before, when something ends at it. */
  function deadline(minutes: number) {
    const isMidnight = minutes > 0 && Math.round(minutes) % DAY_MIN === 0;
    return isMidnight && (days > 1 || minutes > DAY_MIN) ? `${day(dayOf(minutes) - 1)} 24:00` : time(minutes);
  }

  function area(hectares: number) {
    const isSliver = hectares > 0 && toArea(hectares) < 0.005;
    return `${isSliver ? "<0.01" : number(toArea(hectares), 2)} ${unitName}`;
  }

  return {
    t,
    days,
    number,
    money,
    name,
    clock,
    day,
    dayOf,
    time,
    duration,
    window,
    toArea,
    areaUnit: unitName,
    /** Rounded as the readers do, so that a workbook can give the same number back. */
    fromArea: (area: number) =>
      areaUnit === "ha" ? area : Number((area / UNITS_PER_HA[areaUnit]).toPrecision(13)),
    area,
    /** `18 of 42 ha`, or the whole area if `pieceHa` is absent. */
    piece: (pieceHa: number | undefined, wholeHa: number) =>
      pieceHa === undefined
        ? area(wholeHa)
        : t("{piece} of {whole} {unit}", {
            piece: number(toArea(pieceHa), 2),
            whole: number(toArea(wholeHa), 2),
            unit: unitName,
          }),
    /** What a tank holds or takes. */
    amount: (amount: number, isArea = false) =>
      isArea ? area(amount) : number(amount, amount < 100 ? 2 : 0),
    deadline,
    /** Two times of one day, or of one night. */
    span: ([from, to]: [number, number]) => `${clock(from)}–${endClock(from, to)}`,
    km: (km: number) => t("{km} km", { km: number(km) }),
    moneyChange: (change: number) =>
      (Math.abs(change) < 0.005 ? "±" : change < 0 ? "−" : "+") + money(Math.abs(change)),
    unit: (machine: Named & { count?: number }, unit: number) =>
      (machine.count ?? 1) > 1 || unit > 1 ? `${name(machine)} #${unit}` : name(machine),
  };
}
