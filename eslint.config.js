import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "**/gen/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  { files: ["tests/**", "examples/**"], languageOptions: { globals: globals.node } },
];
