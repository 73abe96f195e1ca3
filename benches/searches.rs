pub fn fifteen() -> String {
    String::new()
}
