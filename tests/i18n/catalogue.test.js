import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

const root = new URL("../../", import.meta.url);

function files(folder, ending) {
  return readdirSync(new URL(folder, root), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => ({ path: folder + name, text: readFileSync(new URL(folder + name, root), "utf8") }));
}

const withoutComments = (text) => text.replace(/^\s*(\/\/|\/\*\*|\* ).*$/gm, "");
const LITERAL = String.raw`"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\.)*'`;

/** Every call that `opening` finds, with its first argument if that is a plain string. */
function calls(sources, opening) {
  const pattern = new RegExp(String.raw`${opening.source}\s*(${LITERAL})?(.{0,30})`, "g");
  return sources.flatMap(({ path, text }) =>
    [...withoutComments(text).matchAll(new RegExp(`(?=${pattern.source})`, "g"))].map(
      ([, literal, rest]) => ({
        path,
        rest,
        sentence: literal
          ?.slice(1, -1)
          .replace(/\\\n\s*/g, "")
          .replace(/\\(["'\\])/g, "$1"),
      }),
    ),
  );
}

const rust = files("src/", ".rs").map((file) => ({
  ...file,
  text: file.text.split(/#\[cfg\(test\)\]\s*mod \w+ \{/)[0],
}));
const said = [
  ...calls(rust, /\bsay!\(/),
  ...calls(files("js/api/", ".ts"), /const (?:template|NOT_PLANNED) =/),
  ...calls(
    [...files("js/api/", ".ts"), ...files("www/", ".ts")].filter(({ path }) => !path.endsWith("locale.ts")),
    /(?<![\w$#]|get )t\(/,
  ),
];
const entries = files("www/i18n/zh/", ".json").flatMap(({ path, text }) =>
  Object.entries(JSON.parse(text)).map(([english, chinese]) => ({ path, english, chinese })),
);

const none = (faults) => assert.ok(faults.length === 0, `\n${[...new Set(faults)].join("\n")}`);
const placeholders = (sentence) => [...new Set(sentence.match(/\{\w+\}/g))].sort().join();

test("the sources are searched", () => {
  for (const folder of ["src/model/", "src/plan/", "www/views/", "www/phone/", "js/api/links/"]) {
    assert.ok(said.some(({ path }) => path.startsWith(folder)));
  }
});

test("every sentence is a plain string, so that it can be found", () => {
  none(said.filter(({ sentence }) => sentence === undefined).map(({ path, rest }) => `${path}: ${rest}`));
});

test("every sentence has a Chinese entry", () => {
  const known = new Set(entries.map(({ english }) => english));
  none(
    said
      .filter(({ sentence }) => sentence && !known.has(sentence))
      .map(({ path, sentence }) => `${path}: ${sentence}`),
  );
});

test("every entry is used", () => {
  const used = new Set(said.map(({ sentence }) => sentence));
  none(entries.filter(({ english }) => !used.has(english)).map(({ path, english }) => `${path}: ${english}`));
});

test("every entry has the placeholders of its English, and no sentence is left in English", () => {
  const isBad = ({ english, chinese }) =>
    placeholders(english) !== placeholders(chinese) ||
    (/[a-z]+ [a-z]+ [a-z]+/.test(english) && !/\p{Script=Han}/u.test(chinese));
  none(entries.filter(isBad).map(({ path, english, chinese }) => `${path}: ${english} -> ${chinese}`));
});

test("a sentence that two catalogues hold has one translation", () => {
  const last = new Map(entries.map((entry) => [entry.english, entry]));
  none(
    entries
      .map((entry) => [entry, last.get(entry.english)])
      .filter(([a, b]) => a.chinese !== b.chinese)
      .map(([a, b]) => `${a.english}: ${a.chinese} in ${a.path}, ${b.chinese} in ${b.path}`),
  );
});
