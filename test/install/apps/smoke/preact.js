export { Component, createElement } from "preact";
