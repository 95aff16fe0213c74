import type { Page, Response } from '@playwright/test'
import type { Measurement } from './measurement'
import { withBrowser, withConsole } from './support/console'

const LISTS = ['users', 'keys', 'groups', 'roles', 'policies', 'certificates', 'activity']
const MOST_KILOBYTES = 250
/** One of the editor's class names. */
const EDITOR_MARK = 'cm-content'

interface Download {
  kilobytes: number
  hasEditor: boolean
  hasCatalogue: boolean
}

/** All the scripts that a browser with an empty cache fetches for a page, until the network is quiet. */
async function downloadOf(page: Page, link: string, path: string): Promise<Download> {
  await page.request.get(link, { maxRedirects: 0 })
  const responses: Response[] = []
  page.on('response', (response) => responses.push(response))
  await page.goto(new URL(`/sandbox/${path}`, link).href, { waitUntil: 'networkidle' })
  const scripts = responses.filter((response) => new URL(response.url()).pathname.endsWith('.js'))
  const sizes = await Promise.all(scripts.map((script) => script.request().sizes()))
  const texts = await Promise.all(scripts.map((script) => script.text()))
  await page.close()
  return {
    kilobytes: sizes.reduce((sum, { responseBodySize }) => sum + responseBodySize, 0) / 1000,
    hasEditor: texts.some((text) => text.includes(EDITOR_MARK)),
    hasCatalogue: responses.some((response) => response.url().includes('/catalogue/')),
  }
}

export default function measure(): Promise<Measurement[]> {
  return withConsole(['--sandbox'], (link) =>
    withBrowser(async (newPage) => {
      const editor = await downloadOf(await newPage(), link, 'policies/new')
      if (!editor.hasEditor || !editor.hasCatalogue)
        throw new Error('The editor and the catalogue cannot be recognised.')
      const measurements: Measurement[] = []
      for (const list of LISTS) {
        const { kilobytes, hasEditor, hasCatalogue } = await downloadOf(await newPage(), link, list)
        if (hasEditor || hasCatalogue) throw new Error(`The list of ${list} loads the editor or the catalogue.`)
        measurements.push({
          name: `JavaScript for /${list}`,
          ours: kilobytes,
          baseline: editor.kilobytes,
          baselineName: 'the editor’s page',
          unit: 'kB',
          limit: MOST_KILOBYTES,
        })
      }
      measurements[0]!.note =
        'Each list is all the scripts as transferred, compressed, to an empty cache until the network is quiet, prefetches included. None loads the editor or the catalogue'
      return measurements
    }),
  )
}
