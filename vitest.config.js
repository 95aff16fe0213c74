import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } },
  test: {
    include: ['{app,components,lib,scripts}/**/*.test.ts'],
    // Vitest would leave one core idle, which on two cores is half.
    maxWorkers: '100%',
    setupFiles: ['scripts/testing/unit-setup.ts'],
    // Nothing here asserts on time; the limit only ends a hang on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
