// The panel of keys, made from the key table.
import {byId, make, makeButton, setPressed} from "../lib/dom.js";
import {recall, store} from "../lib/storage.js";
import {assign, capture, editOf, spreadKeyframes, unassign} from "../model/changes.js";
import {inTimeOrder, isAt, resolved, trackOf, written} from "../model/tracks.js";
import {captionsRow} from "./captions.js";
import {field} from "./fields.js";
import {formulasRow} from "./formulas.js";
import {GradientEditor} from "./gradient.js";
import {layersRow} from "./layers.js";
import {lightRow} from "./light.js";
import {makeShelf} from "./looks.js";
import {musicRow} from "./music.js";
import {sectionsOf} from "./sections.js";

/** @typedef {import("../model/editor.js").Editor} Editor */
/** @typedef {import("../lib/types.js").Key} Key */
/** @typedef {import("../lib/types.js").State} State */
/** @typedef {{element: HTMLElement, show: (state: State) => void}} Row */

const CLOSED = ["Traps and averages", "Captions", "Film"];

/**
 * The diamond that puts a key into the keyframe at the playhead, or takes it out.
 * @param {Editor} editor @param {Key} key @returns {Row}
 */
function keyButton(editor, key) {
    const {name} = key, words = `Keyframe ${name} here`;
    const element = make("button", {"class": "diamond", "aria-label": words, "title": words});
    /** @param {State} state */
    const isSet = state => trackOf(state.outline, name).some(k => isAt(k, state.frame));
    element.onclick = () => editor.change(
        state => isSet(state) ? unassign(state, name) : capture(state, key));
    return {
        element,
        show(state) {
            setPressed(element, isSet(state));
            element.classList.toggle("animated", trackOf(state.outline, name).length > 0);
        },
    };
}

/** @param {Editor} editor @param {Key} key @returns {Row} */
function pictureRow(editor, key) {
    const {name} = key, diamond = keyButton(editor, key);
    const {element, show} = field("key", key, (json, gesture) => editor.change(
        state => json ? assign(state, {[name]: json}) : unassign(state, name),
        gesture));
    element.append(diamond.element);
    return {
        element,
        show(state) {
            const fallback = resolved(state, name);
            show({json: written(state, name, key.cuts), fallback, value: JSON.parse(fallback)});
            diamond.show(state);
        },
    };
}

/** @param {Editor} editor @param {Key} key @returns {Row} */
function filmRow(editor, key) {
    const {element, show} = field("key", key, (json, gesture) =>
        editor.change(({outline}) => [editOf(outline, undefined, key.name, json)], gesture));
    return {
        element,
        show: ({outline: {top, frames, fps}}) => show({json: top[key.name], fallback: key.fallback,
            value: key.name === "duration" ? frames / fps : undefined}),
    };
}

/** @param {Editor} editor @returns {Row} */
function spreadRow(editor) {
    const spread = makeButton("Spread the keyframes over it", () => editor.change(spreadKeyframes));
    return {
        element: make("div", {class: "buttons"}, spread),
        show({outline}) {
            const last = inTimeOrder(outline).pop();
            spread.disabled = !last?.frame || isAt(last, outline.frames);
        },
    };
}

/** @param {Editor} editor @param {Record<string, string[]>} palettes @returns {Row} */
function gradientRow(editor, palettes) {
    const gradient = new GradientEditor("key", palettes,
        (json = "", gesture) => editor.assign({palette: json}, gesture));
    return {
        element: gradient.element,
        show: ({instant}) => gradient.show(instant.values.palette, instant.swatch),
    };
}

/**
 * A row for each var, and a box that adds one.
 * @param {Editor} editor @param {Key} key @returns {Row}
 */
function varsRow(editor, key) {
    const list = make("div");
    const adder = make("input", {"type": "text", "aria-label": "Name of a new var",
        "placeholder": "name a new var"});
    adder.onchange = () => {
        const name = adder.value.trim();
        adder.value = "";
        editor.change(({outline, instant}) => [
            ..."vars" in outline.top ? [] : [{path: ["vars"], value: "{}"}],
            ...name in instant.values.vars ? [] : [{path: ["vars", name], value: "0"}],
        ]);
    };
    /** @type {Row[]} */
    let rows = [], listed = "";
    return {
        element: make("div", {title: key.help}, list, adder),
        show(state) {
            const names = Object.keys(state.instant.values.vars);
            if (listed !== names.join()) {
                listed = names.join();
                rows = names.map(name => pictureRow(editor, {...key, name: `vars.${name}`}));
                list.replaceChildren(...rows.map(row => row.element));
            }
            rows.forEach(row => row.show(state));
        },
    };
}

/**
 * @param {Editor} editor
 * @param {import("../lib/types.js").Catalog} catalog
 * @param {import("./thumbnails.js").Thumbnails} thumbnails
 */
export function addControls(editor, catalog, thumbnails) {
    const {keys, palettes} = catalog;
    /** @type {Record<string, (key: Key) => Row[]>} The keys that need more than a plain row. */
    const special = {
        vars: key => [varsRow(editor, key)],
        palette: key => [pictureRow(editor, key), gradientRow(editor, palettes)],
        relief: key => [lightRow(editor), pictureRow(editor, key)],
        duration: key => [filmRow(editor, key), spreadRow(editor)],
        audio: key => [filmRow(editor, key), musicRow(editor, keys)],
        captions: () => [captionsRow(editor, catalog)],
        formula(key) {
            const diamond = keyButton(editor, key);
            return [diamond, formulasRow(editor, key, diamond.element)];
        },
        layers(key) {
            const diamond = keyButton(editor, key), row = layersRow(editor, catalog, thumbnails);
            row.element.firstChild?.after(diamond.element);
            return [diamond, row];
        },
    };
    /** @param {string} title @param {HTMLElement[]} elements */
    const addSection = (title, elements) => {
        const isOpen = recall(`open ${title}`) ?? !CLOSED.includes(title);
        const section = make("details", isOpen ? {open: ""} : {},
            make("summary", {}, title), ...elements.filter(element => !element.parentNode));
        section.ontoggle = () => {
            store(`open ${title}`, section.open);
            editor.notify();
        };
        byId("sections").append(section);
        byId("contents").append(makeButton(title.split(" ")[0], () => {
            section.open = true;
            section.scrollIntoView();
        }, {class: "small quiet"}));
    };
    addSection("Looks", [makeShelf(editor, keys, thumbnails)]);
    for (const section of sectionsOf(keys)) {
        const rows = section.keys.flatMap(
            key => special[key.name]?.(key) || (key.animates ? pictureRow : filmRow)(editor, key));
        addSection(section.title, rows.map(row => row.element));
        editor.watch(state => rows.forEach(row => row.show(state)));
    }
}
