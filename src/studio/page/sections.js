// The key table in sections, for the panel of controls and the timeline's lanes.

/** @typedef {import("./types.js").Key} Key */

/**
 * A section starts at each of these keys, and runs on through the table.
 * @type {Record<string, string>}
 */
const STARTS = {
    title: "Film", vars: "Vars", zoom: "Camera", formula: "Formula", coloring: "Colour",
    outline: "Light",
};
const ORDER = ["Formula", "Vars", "Colour", "Camera", "Light", "Film"];

/** @param {Key[]} table @returns {{title: string, keys: Key[]}[]} */
export function sectionsOf(table) {
    const sections = ORDER.map(title => ({title, keys: /** @type {Key[]} */ ([])}));
    let section;
    for (const key of table) {
        section = sections[ORDER.indexOf(STARTS[key.name])] || section;
        if (section && key.atTop && key.type !== "keyframes")
            section.keys.push(key);
    }
    return sections;
}
