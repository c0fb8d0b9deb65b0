// Keeps a picture up with a scene that changes: a coarse one first, the sharp one once it rests.
import {Lane} from "./server.js";

/**
 * @typedef {object} Subject
 * @property {string} text
 * @property {number} frame
 * @property {number} width
 * @property {number} height
 * @property {boolean} isPlaying
 * @property {import("./camera.js").Camera} camera
 */

/** @typedef {{image: ImageBitmap, subject: Subject, grade: string}} Picture */

const SHRINKING = {coarse: 3, draft: 2, sharp: 1};

// A first picture may finish although it is stale, or a steady drag would never show one.
const PATIENCE_MS = 400, REST_MS = 90;

export class Feed {
    /** @param {() => void} onPicture @param {(error: unknown) => void} onError */
    constructor(onPicture, onError) {
        this.onPicture = onPicture;
        this.onError = onError;
        this.lane = new Lane();
        /** @type {Subject | undefined} */
        this.subject = undefined;
        /** @type {Picture | undefined} */
        this.picture = undefined;
        this.shownSerial = 0;
        this.patientUntil = 0;
        this.timer = 0;
    }

    get isCurrent() {
        return Boolean(this.picture && this.picture.subject === this.subject);
    }

    /** @param {Subject} subject */
    show(subject) {
        const old = this.subject;
        const fields = /** @type {const} */ (["text", "frame", "width", "height", "isPlaying"]);
        if (old && fields.every(field => old[field] === subject[field]))
            return;
        this.subject = subject;
        const wait = this.patientUntil - performance.now();
        if (wait <= 0)
            this.drawFirst();
        else if (!subject.isPlaying)
            this.later(() => this.drawFirst(), Math.min(wait, PATIENCE_MS));
    }

    /** @param {() => void} action @param {number} delay */
    later(action, delay) {
        clearTimeout(this.timer);
        this.timer = setTimeout(action, delay);
    }

    async drawFirst() {
        const subject = /** @type {Subject} */ (this.subject);
        clearTimeout(this.timer);
        this.patientUntil = performance.now() + PATIENCE_MS * (subject.isPlaying ? 10 : 1);
        if (!await this.draw(subject, subject.isPlaying ? "draft" : "coarse"))
            return;
        this.patientUntil = 0;
        if (subject !== this.subject)
            this.drawFirst();
        else if (!subject.isPlaying && this.isCurrent)
            this.later(() => this.draw(subject, "sharp"), REST_MS);
    }

    /**
     * @param {Subject} subject
     * @param {keyof SHRINKING} grade
     * @returns {Promise<boolean>} Whether it is still the latest request.
     */
    async draw(subject, grade) {
        const [width, height] =
            [subject.width, subject.height].map(side => Math.ceil(side / SHRINKING[grade]));
        const drawing = this.lane.draw(subject, grade, width, height), serial = this.lane.serial;
        try {
            const image = await drawing;
            if (image)
                this.accept({image, subject, grade}, serial);
        } catch (error) {
            if (serial === this.lane.serial)
                this.onError(error);
        }
        return serial === this.lane.serial;
    }

    /** @param {Picture} picture @param {number} serial */
    accept(picture, serial) {
        const spare = serial > this.shownSerial ? this.picture : picture;
        if (spare !== picture) {
            this.picture = picture;
            this.shownSerial = serial;
            this.onPicture();
        }
        if (spare)
            spare.image.close();
    }

    /**
     * Fills the canvas with the latest picture, moved to where `camera` would see it. Leaves the
     * context measuring in picture heights from the middle.
     * @param {CanvasRenderingContext2D} context
     * @param {import("./camera.js").Camera | undefined} camera
     */
    paint(context, camera) {
        const {width, height} = context.canvas;
        const toPixels = new DOMMatrix([height, 0, 0, height, width / 2, height / 2]);
        context.resetTransform();
        context.clearRect(0, 0, width, height);
        if (this.picture) {
            const {image, subject} = this.picture, aspect = subject.width / subject.height;
            const moved = toPixels.multiply(camera && camera.matrixFrom(subject.camera));
            if (moved.is2D && moved.toFloat32Array().every(Number.isFinite)) {
                context.setTransform(moved);
                context.drawImage(image, -aspect / 2, -0.5, aspect, 1);
            }
        }
        context.setTransform(toPixels);
    }
}
