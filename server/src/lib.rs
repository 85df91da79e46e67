pub fn serve() -> std::io::Result<bool> {
    Ok(true)
}
