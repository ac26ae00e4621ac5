// What a user does and sees in VS Code. Every selector is here.

import fs from "node:fs";
import path from "node:path";
import { insist, until } from "./until.mjs";

const SUGGESTION = ".suggest-widget.visible .monaco-list-row:visible";
const VALUE = ".part.sidebar .customview-tree .monaco-list-rows > .monaco-list-row";

export class Workbench {
  constructor(page, folder, close) {
    Object.assign(this, { page, folder, close });
  }

  // Doing

  /** Through the Explorer, since a file opened by URL gets no diagnostics. */
  async open(name) {
    const otherView = this.page.locator(".part.sidebar :is(.debug-viewlet, .customview-tree)").first();
    if (await otherView.isVisible()) await this.command("View: Show Explorer");
    await this.#click(this.#inExplorer(name), { clickCount: 2 });
    await this.#editor(0).and(this.page.locator(`[data-uri$="/${encodeURIComponent(name)}"]`)).locator(".view-line").first().waitFor();
  }

  /** Renames a file in the Explorer, and lets extensions edit with it. */
  async move(name, destination) {
    await this.#click(this.#inExplorer(name));
    await this.press("F2");
    await this.page.locator(".explorer-folders-view input").fill(destination);
    await this.press("Enter");
    await this.#click(this.page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }));
  }

  async rename(name) {
    await this.press("F2");
    await this.page.locator(".rename-box input:focus").fill(name);
    await this.press("Enter");
  }

  /** Applies the quick fix with this title. Fails if there is none. */
  async fix(title) {
    await this.press("Escape");
    await this.press("Control+.");
    await this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title }).waitFor({ timeout: 5000 });
    await this.press("Enter");
  }

  async goTo(line, column) {
    await this.#focus(this.#editor(0));
    await this.#pick("Control+g", `:${line}:${column}`, `line ${line}`);
    await until(() => this.status(), new RegExp(`Ln ${line}, Col ${column}\\b`));
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Saves the active editor, and waits for that. */
  async save() {
    await this.press("Control+s");
    await this.page.locator(".tab.active:not(.dirty)").waitFor();
  }

  /** Chooses the active editor's language. */
  async setLanguage(name) {
    await this.command("Change Language Mode");
    await this.answer(/Auto Detect/, name);
  }

  command(title) {
    return this.#pick("F1", `>${title}`, title);
  }

  /** Clicks the first code lens with this title. An editor that loses the focus stops asking for lenses. */
  async lens(title) {
    const lens = this.#editor(0).locator(".codelens-decoration a", { hasText: title }).first();
    await insist(() => this.#focus(this.#editor(0)), () => lens.isVisible(), true);
    await this.#click(lens);
  }

  /** Asks for completions afresh, and returns them. Fails if there are none. */
  async suggest() {
    await this.press("Escape");
    await this.press("Control+Space");
    await this.page.locator(SUGGESTION).first().waitFor({ timeout: 5000 });
    return this.suggestions();
  }

  /**
   * Waits until the list opens by itself with `label` first. An answer that later keys overtook is empty,
   * so the last key is typed again. Enter always accepts from a list that was asked for.
   */
  async awaitSuggestion(label, lastKey = label.at(-1)) {
    const attempt = async () => {
      for (const key of ["Escape", "Backspace", lastKey]) await this.press(key);
      await this.page.locator(`${SUGGESTION}.focused`).getByText(label, { exact: true }).first().waitFor({ timeout: 3000 });
    };
    await until(attempt, undefined);
  }

  accept(label) {
    return this.#click(this.page.locator(SUGGESTION).getByText(label, { exact: true }).first());
  }

  /** Asks for completions, and waits to be told that there are none. */
  async suggestNothing() {
    await this.press("Control+Space");
    await until(() => this.#text(".suggest-widget.visible"), /^No suggestions/);
  }

  /** Answers the input box whose text matches `question`. */
  async answer(question, text) {
    await until(() => this.#text(".quick-input-widget:visible"), question);
    await this.page.locator(".quick-input-box input").fill(text);
    await this.press("Enter");
  }

  /** Presses a button of the notification that matches `message`. */
  async choose(message, button) {
    await this.#inNotifications(async () => {
      const notification = this.page.locator(".notifications-center .notification-list-item", { hasText: message });
      await this.#click(notification.getByRole("button", { name: button, exact: true }));
    });
  }

  /** Replaces the workspace's settings in the editor, which unlike a write to the disk needs no file watcher. */
  async configure(settings) {
    await this.command("Preferences: Open Workspace Settings (JSON)");
    const editor = this.#editor(0).and(this.page.locator('[data-uri$="/settings.json"]'));
    await this.#focus(editor);
    await this.press("Control+a");
    await this.press("Delete");
    await this.page.keyboard.insertText(JSON.stringify(settings));
    await this.press("Control+s");
    await until(() => this.settings(), settings);
    await this.page.locator(".tab.active:not(.dirty)").waitFor();
    await this.command("View: Close Editor");
    await editor.waitFor({ state: "hidden" });
  }

  /** Clicks the row of the Values view that matches `text`, or its button with this title. */
  async clickValue(text, button) {
    const row = this.#value(text);
    await row.hover();
    await this.#click(button ? row.getByRole("button", { name: button }) : row.locator(".label-name"));
  }

  unfoldValue(text) {
    return this.#click(this.#value(text).locator(".monaco-tl-twistie"));
  }

  /** Types into the Debug Console. */
  async ask(expression) {
    await this.command("Debug Console: Focus on Debug Console View");
    await this.page.locator(".repl-input-wrapper .monaco-editor.focused").waitFor();
    await this.page.keyboard.insertText(expression);
    await this.press("Enter");
  }

  /** In the Workspace Trust editor. */
  trust() {
    return this.page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust\b/ }).first().click();
  }

  // Seeing

  /** The visible text of the editor in a column, counted from 0. */
  code(column = 0) {
    return lines(this.#editor(column));
  }

  /** A file as it is on the disk. */
  file(name) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  settings() {
    return JSON.parse(this.file(".vscode/settings.json"));
  }

  /** The active editor's language, as the status bar names it. */
  language() {
    return this.#text('[id="status.editor.mode"]').then((text) => text.trim());
  }

  /** The picture beside the active tab's name. */
  icon() {
    const label = this.page.locator(".tab.active .monaco-icon-label");
    return label.evaluate(async (element) => {
      const window = element.ownerDocument.defaultView;
      const [, url] = /url\("(.*)"\)/.exec(window.getComputedStyle(element, "::before").backgroundImage);
      return (await window.fetch(url)).text();
    });
  }

  output() {
    return lines(this.page.locator(".part.panel .monaco-editor"));
  }

  lenses() {
    return this.#text(".codelens-decoration a");
  }

  /** The rows of the Values view, indented by their depth. */
  values() {
    const describe = (rows) => rows.map((it) => [Number(it.dataset.index), "  ".repeat(it.ariaLevel - 1) + it.ariaLabel]);
    return this.page.locator(VALUE).evaluateAll(describe).then(inOrder);
  }

  async valueTooltip(text) {
    await this.#value(text).locator(".label-name").hover();
    const tooltip = await until(() => this.hover(), /\S/);
    const markup = await this.page.locator(".monaco-hover:visible").locator("a, img, strong").count();
    await this.page.mouse.move(0, 0);
    return { tooltip, markup };
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The text in the open input box. */
  proposal() {
    return this.page.locator(".quick-input-widget:visible .quick-input-box input").inputValue();
  }

  terminal() {
    return this.#text(".terminal-wrapper.active .xterm-rows");
  }

  breakpoints() {
    return this.#editor(0).locator(".codicon-debug-breakpoint.cgmr").count();
  }

  /** The file, line and column of the top frame in the Call Stack view. */
  async stoppedAt() {
    const rows = this.page.locator(".debug-call-stack .monaco-list-row:has(.stack-frame)");
    const describe = (all) => all.map((it) => [it.offsetTop, [".file-name", ".line-number"].map((part) => it.querySelector(part).textContent).join(":")]);
    return inOrder(await rows.evaluateAll(describe)).split("\n")[0];
  }

  variables() {
    return this.#text(".debug-variables .monaco-list-row .expression").then((text) => text.replace(/\s*=\s*/g, " = "));
  }

  debugConsole() {
    return this.#text(".repl .monaco-list-row");
  }

  isDebugging() {
    return this.page.locator(".debug-toolbar").isVisible();
  }

  hover() {
    return this.#text(".monaco-hover:visible");
  }

  suggestions() {
    return this.#text(SUGGESTION);
  }

  status() {
    return this.#text(".part.statusbar");
  }

  /** From the list, because a toast goes away by itself. */
  async notifications() {
    return this.#inNotifications(() => this.#text(".notifications-center .notification-list-item-message"));
  }

  notificationLinks() {
    return this.#inNotifications(() => this.page.locator(".notifications-center .notification-list-item-message a").count());
  }

  squiggles() {
    return this.#editor(0).locator(".squiggly-error").count();
  }

  /** How many places are edited together with the cursor's. */
  linked() {
    return this.#editor(0).locator(".linked-editing-decoration").count();
  }

  /** The text that is drawn as unused. */
  faded() {
    return this.#editor(0).locator(".squiggly-inline-unnecessary").allInnerTexts();
  }

  /** The list of a peek view. */
  peeked() {
    return this.#text(".peekview-widget .monaco-list-row");
  }

  async problems() {
    if (!(await this.page.locator(".markers-panel").isVisible())) await this.command("Problems: Focus on Problems View");
    return this.#text(".markers-panel");
  }

  /** The colour of the first token that is exactly `text`. */
  colour(text) {
    return this.#editor(0).evaluate((editor, wanted) => {
      const token = [...editor.querySelectorAll(".view-line span span")].find((it) => it.textContent.trim() === wanted);
      return token && editor.ownerDocument.defaultView.getComputedStyle(token).color;
    }, text);
  }

  screenshot(folder, name) {
    return this.page.screenshot({ path: path.join(folder, `${name.replace(/\W+/g, "-")}.png`) });
  }

  /** Without the title bar of the browser version. */
  async photograph(file) {
    const { y } = await this.page.locator(".part.editor").boundingBox();
    const { width, height } = this.page.viewportSize();
    await this.page.screenshot({ path: file, animations: "disabled", clip: { x: 0, y, width, height: height - y } });
  }

  #inExplorer(name) {
    return this.page.locator(".explorer-folders-view").getByRole("treeitem", { name }).first();
  }

  #value(text) {
    return this.page.locator(VALUE, { hasText: text }).first();
  }

  #editor(column) {
    return this.page.locator(".editor-group-container").nth(column).locator(".monaco-editor[data-uri]").first();
  }

  async #focus(editor) {
    const attempt = async () => {
      await this.press("Escape");
      await this.press("Control+1");
      return editor.locator(":scope.focused").isVisible();
    };
    await until(attempt, true);
  }

  /** The pointer then leaves, or it would raise a tooltip that covers something. */
  async #click(target, options) {
    await target.click(options);
    await this.page.mouse.move(0, 0);
  }

  async #text(selector) {
    return (await this.page.locator(selector).allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
  }

  async #inNotifications(action) {
    const list = this.page.locator(".notifications-center.visible");
    if (!(await list.isVisible())) await this.command("Notifications: Show Notifications");
    await list.waitFor();
    return action();
  }

  /** Starts over while the entry is missing: the list is made once, perhaps before an extension is there. */
  async #pick(key, query, label) {
    const timeout = 5000;
    const attempt = async () => {
      await this.press(key);
      await this.page.locator(".quick-input-box input").fill(query, { timeout });
      const entry = this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first();
      await entry.waitFor({ timeout });
      return entry;
    };
    await this.#click(await until(attempt, Boolean));
  }
}

/** The editor keeps its lines in no particular order in the page. */
async function lines(editor) {
  const rows = await editor.locator(".view-line").evaluateAll((all) => all.map((it) => [it.offsetTop, it.textContent]));
  return inOrder(rows);
}

function inOrder(rows) {
  return rows.sort(([a], [b]) => a - b).map(([, text]) => text.replaceAll("\u00a0", " ").trimEnd()).join("\n");
}
