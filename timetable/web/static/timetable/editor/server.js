// Requests to the version that is open. Each resolves to null when there is no answer to use.

import { editor, refuse, say } from "./dom.js";

const { url, subject, csrf, offline } = editor.dataset;

async function request(address, options, quiet) {
  try {
    // A redirect can only be to the login page.
    const response = await fetch(address, { ...options, redirect: "error" });
    if (response.status === 204 || (response.status === 404 && !options.method)) return null;
    const answer = await response.json();
    if (response.ok) return answer;
    refuse(answer.reasons);
  } catch {
    if (!quiet) say(offline, true);
  }
  return null;
}

export function ask(what, values = {}, { quiet = false } = {}) {
  return request(`${url}${what}/?${subject}&${new URLSearchParams(values)}`, {}, quiet);
}

export function send(what, body = {}) {
  const headers = { "Content-Type": "application/json", "X-CSRFToken": csrf };
  return request(`${url}${what}/`, { method: "POST", headers, body: JSON.stringify(body) });
}
