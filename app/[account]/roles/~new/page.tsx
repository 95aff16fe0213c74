// No role can have a tilde in its name, so this page hides none.
export { NewRoleScreen as default } from '@/components/roles/new-role-screen'
