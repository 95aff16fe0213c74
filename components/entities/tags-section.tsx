import type { ReactNode } from 'react'
import { Section } from '@/components/ui/page'
import { EmptyState } from '@/components/ui/placeholders'
import { Table, type Column } from '@/components/ui/table'
import type { Tag } from '@/lib/model/entities'

const COLUMNS: Column<Tag>[] = [
  { id: 'key', header: 'Key', cell: ({ key }) => key, className: 'w-1/3 font-medium' },
  { id: 'value', header: 'Value', cell: ({ value }) => value },
]

export function TagsSection({ tags }: { tags: Tag[] }): ReactNode {
  return (
    <Section title="Tags">
      {tags.length ? (
        <Table label="Tags" columns={COLUMNS} rows={tags} rowKey={({ key }) => key} />
      ) : (
        <EmptyState>No tags.</EmptyState>
      )}
    </Section>
  )
}
